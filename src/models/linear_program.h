// The velocity nearest to a preferred one within half-planes and a speed limit, after van den Berg
// et al., "Reciprocal n-Body Collision Avoidance". Each lane has its own program. A half-plane is
// worked on only if some lane's answer so far lies outside it.
#pragma once

#include "site/walls/near_walls.h"

// The velocities v with dot(normal, v) <= limit. An unused one has no normal, and NO_LIMIT.
typedef struct {
    Vec normal;
    Floats limit; // m/s
} HalfPlane;

#define NO_LIMIT 1e6F
#define PARALLEL 1e-5F

typedef struct {
    int count;
    int hard; // the first `hard` planes are never relaxed; standing still satisfies them
    Floats max_speed;
    HalfPlane planes[NEAR_WALLS + MAX_NEIGHBOURS];
} LinearProgram;

INLINE HalfPlane half_plane(Mask used, Vec normal, Floats limit) {
    HalfPlane plane = {choose_vec(used, normal, vec_splat(0, 0)),
                       choose(used, limit, splat(NO_LIMIT))};
    return plane;
}

INLINE Floats violation(const HalfPlane *plane, Vec velocity) {
    return dot(plane->normal, velocity) - plane->limit;
}

// The part of a half-plane's edge that the earlier ones allow, measured from its point nearest to
// zero, leftward of its normal.
typedef struct {
    Floats low, high;
    Mask empty;
} Interval;

INLINE Interval allowed_part(const LinearProgram *program, int number) {
    const HalfPlane *plane = program->planes + number;
    Floats room = program->max_speed * program->max_speed - plane->limit * plane->limit;
    Floats half_chord = root(maximum(room, splat(0)));
    Interval part = {-half_chord, half_chord, negative(room)};
    ROLLED
    for (int j = 0; j < number; j++) {
        const HalfPlane *earlier = program->planes + j;
        Floats rate = cross(plane->normal, earlier->normal);
        Floats slack = earlier->limit - plane->limit * dot(plane->normal, earlier->normal);
        Floats bound = slack / rate;
        part.high = choose(above(rate, splat(PARALLEL)), minimum(part.high, bound), part.high);
        part.low = choose(below(rate, splat(-PARALLEL)), maximum(part.low, bound), part.low);
        part.empty = part.empty | (at_most(absolute(rate), splat(PARALLEL)) & negative(slack));
    }
    part.empty = part.empty | above(part.low, part.high);
    return part;
}

enum { NEVER = INT32_MAX };

typedef struct {
    Vec velocity;
    Ints failed_at; // the half-plane that left the lane no velocity, or NEVER
} Solution;

INLINE Mask has_failed(const Solution *solution) {
    return below_int(solution->failed_at, splat_int(NEVER));
}

// Moves the velocity into one half-plane after another from `first` on, staying nearest to
// `target`.
INLINE void solve_in_plane(const LinearProgram *program, int first, Vec target, Mask active,
                           Solution *solution) {
    ROLLED
    for (int i = first; i < program->count; i++) {
        const HalfPlane *plane = program->planes + i;
        Mask outside = active & positive(violation(plane, solution->velocity));
        if (!any_lane(outside)) {
            continue;
        }
        Interval part = allowed_part(program, i);
        Floats place = minimum(maximum(cross(plane->normal, target), part.low), part.high);
        Vec on_edge =
            plus(times(plane->normal, plane->limit), times(leftward(plane->normal), place));
        solution->velocity = choose_vec(outside & negate(part.empty), on_edge, solution->velocity);
        solution->failed_at = choose_int(outside & part.empty, splat_int(i), solution->failed_at);
        active = active & negate(outside & part.empty);
    }
}

// Returns the velocity that violates half-plane `number` least, and no earlier soft one more than
// that.
INLINE Vec balance_against(const LinearProgram *program, int number, Mask active,
                           LinearProgram *balance, Vec fallback) {
    const HalfPlane *plane = program->planes + number;
    ROLLED
    for (int j = program->hard; j < number; j++) {
        const HalfPlane *earlier = program->planes + j;
        Vec difference = minus(earlier->normal, plane->normal);
        Floats size = length(difference);
        Floats scale = reciprocal(size);
        Mask used = above(size, splat(PARALLEL)) & below(earlier->limit, splat(NO_LIMIT));
        balance->planes[j] =
            half_plane(used, times(difference, scale), (earlier->limit - plane->limit) * scale);
    }
    balance->count = number;
    Solution solution = {times(plane->normal, -program->max_speed), splat_int(NEVER)};
    // A target far beyond the speed limit stands for a direction.
    solve_in_plane(balance, 0, times(plane->normal, splat(-1e12F)), active, &solution);
    // Only rounding can make this fail.
    return choose_vec(active & negate(has_failed(&solution)), solution.velocity, fallback);
}

// Returns the velocity whose worst violation is least, for lanes in which no velocity satisfies
// all.
STAGE Vec solve_least_violation(const LinearProgram *program, Ints failed_at, Vec velocity) {
    LinearProgram balance;
    balance.hard = program->hard;
    balance.max_speed = program->max_speed;
    ROLLED
    for (int j = 0; j < program->hard; j++) {
        balance.planes[j] = program->planes[j];
    }
    Floats worst = splat(0);
    ROLLED
    for (int i = program->hard; i < program->count; i++) {
        const HalfPlane *plane = program->planes + i;
        Mask worse =
            below_int(failed_at, splat_int(i + 1)) & above(violation(plane, velocity), worst);
        if (any_lane(worse)) {
            velocity = balance_against(program, i, worse, &balance, velocity);
            worst = choose(worse, violation(plane, velocity), worst);
        }
    }
    return velocity;
}

// Adds the half-planes from `first` on to a solution.
STAGE void extend_solution(const LinearProgram *program, int first, Vec preferred,
                           Solution *solution) {
    Solution own = *solution;
    solve_in_plane(program, first, preferred, negate(has_failed(&own)), &own);
    *solution = own;
}

INLINE Solution start_solution(const LinearProgram *program, Vec preferred) {
    Solution solution = {limit_length(preferred, program->max_speed), splat_int(NEVER)};
    if (program->count > 0) {
        extend_solution(program, 0, preferred, &solution);
    }
    return solution;
}

INLINE Vec finish_solution(const LinearProgram *program, const Solution *solution) {
    return any_lane(has_failed(solution))
               ? solve_least_violation(program, solution->failed_at, solution->velocity)
               : solution->velocity;
}

STAGE Vec solve_program(const LinearProgram *program, Vec preferred) {
    Solution solution = start_solution(program, preferred);
    return finish_solution(program, &solution);
}
