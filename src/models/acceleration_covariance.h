// What the inconsistency metric is made from: the products of people's accelerations. Section 4.2
// of Golas et al., "Hybrid Long-Range Collision Avoidance for Crowd Simulation".
#pragma once

#include "site/batch.h"

#define INCONSISTENCY_WINDOW 0.4F // s over which the metric is measured

// Returns the sum of the roots of the eigenvalues of the matrix [xx xy; xy yy].
INLINE float inconsistency_of(float xx, float xy, float yy) {
    float determinant = xx * yy - xy * xy;
    return sqrtf(xx + yy + 2 * sqrtf(determinant > 0 ? determinant : 0));
}

// The part of the census from one run of people. Threads would contend if each batch added its own.
typedef struct {
    int64_t walking;
    int64_t products[3][LANES];
} VelocityChanges;

INLINE void add_to_lanes(int64_t *totals, Floats amounts) {
    float lanes[LANES];
    store_first(lanes, amounts * (1.0F / VELOCITY_CHANGE_UNIT), LANES);
    for (int lane = 0; lane < LANES; lane++) {
        totals[lane] += (int64_t)lanes[lane];
    }
}

INLINE void add_to_census(Census *census, const VelocityChanges *velocity_changes) {
    if (velocity_changes->walking == 0) {
        return;
    }
    int64_t sums[4] = {velocity_changes->walking, 0, 0, 0};
    for (int p = 0; p < 3; p++) {
        for (int lane = 0; lane < LANES; lane++) {
            sums[1 + p] += velocity_changes->products[p][lane];
        }
    }
    shared_sum_each(census->motion, sums, 4);
}

// `change` is the change of velocity in this step.
INLINE void record_acceleration(const KernelContext *context, Batch batch, Mask under_way,
                                Vec change, VelocityChanges *velocity_changes) {
    const People *people = &context->people;
    under_way = under_way & first_lanes(batch.count);
    change = choose_vec(under_way, change, vec_splat(0, 0));
    Floats products[3] = {change.x * change.x, change.x * change.y, change.y * change.y};
    velocity_changes->walking += count_bits(mask_bits(under_way));
    for (int p = 0; p < 3; p++) {
        add_to_lanes(velocity_changes->products[p], products[p]);
    }
    float *recent[3] = {people->acceleration_xx, people->acceleration_xy, people->acceleration_yy};
    Floats fresh = splat(context->duration / (context->duration + INCONSISTENCY_WINDOW));
    for (int p = 0; p < 3 && people->acceleration_xx; p++) {
        Floats mean = mix(read_floats(recent[p], batch),
                          products[p] * (1.0F / (context->duration * context->duration)), fresh);
        // A mean that was left to decay would become denormal, which is slow.
        write_floats(recent[p], batch, or_zero(above(absolute(mean), splat(1e-12F)), mean));
    }
}
