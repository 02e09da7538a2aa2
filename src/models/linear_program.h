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
#define IS_WIDE (LANES >= 8)
enum { FEW_PLANES = 6 }; // So many are mostly walls, which nobody violates.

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

// Returns the point of a half-plane's edge that is nearest to `target`, within an interval of it.
INLINE Vec nearest_on_edge(const HalfPlane *plane, Interval part, Vec target) {
    Floats place = minimum(maximum(cross(plane->normal, target), part.low), part.high);
    return plus(times(plane->normal, plane->limit), times(leftward(plane->normal), place));
}

// Moves the velocity into one half-plane after another from `first` on, staying nearest to
// `target`. A lane that fails keeps the velocity that it had.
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
        solution->velocity = choose_vec(outside & negate(part.empty),
                                        nearest_on_edge(plane, part, target), solution->velocity);
        solution->failed_at = choose_int(outside & part.empty, splat_int(i), solution->failed_at);
        active = active & negate(outside & part.empty);
    }
}

// Gives the same result, and is quicker in a wide vector if some lane violates most half-planes.
// The edges do not depend on the answer so far, so with no branch the CPU works on several at once.
// For the same reason a lane that has failed goes on, with a velocity that is not used.
INLINE void solve_without_branches(const LinearProgram *program, int first, Vec target, Mask active,
                                   Solution *solution) {
    Vec velocity = solution->velocity;
    for (int i = first; i < program->count; i++) {
        const HalfPlane *plane = program->planes + i;
        Interval part = allowed_part(program, i);
        Mask outside = positive(violation(plane, velocity));
        velocity = choose_vec(outside, nearest_on_edge(plane, part, target), velocity);
        Mask fails = active & outside & part.empty;
        active = active ^ fails;
        solution->failed_at = choose_int(fails, splat_int(i), solution->failed_at);
        solution->velocity = choose_vec(active, velocity, solution->velocity);
    }
}

// One half-plane in each lane.
typedef struct {
    Ints number; // NEVER for none
    HalfPlane plane;
} Pick;

// Returns the first soft half-plane from `first` on that is violated by more than `worst`.
INLINE Pick next_violated(const LinearProgram *program, Ints first, Vec velocity, Floats worst) {
    Pick pick = {splat_int(NEVER), {vec_splat(0, 0), splat(0)}};
    ROLLED
    for (int i = program->count - 1; i >= program->hard; i--) {
        const HalfPlane *plane = program->planes + i;
        Mask worse = below_int(first, splat_int(i + 1)) & above(violation(plane, velocity), worst);
        pick.number = choose_int(worse, splat_int(i), pick.number);
        pick.plane.normal = choose_vec(worse, plane->normal, pick.plane.normal);
        pick.plane.limit = choose(worse, plane->limit, pick.plane.limit);
    }
    return pick;
}

// Returns the velocity that violates the picked half-plane least, and no earlier soft one more than
// that.
INLINE Vec balance_against(const LinearProgram *program, const Pick *pick, Mask active,
                           LinearProgram *balance, Vec fallback) {
    const HalfPlane *plane = &pick->plane;
    int count = (int)highest(or_zero(active, to_floats(pick->number)));
    int j = program->hard;
    ROLLED
    for (; j < count; j++) {
        const HalfPlane *earlier = program->planes + j;
        Vec difference = minus(earlier->normal, plane->normal);
        Floats size = length(difference);
        Floats scale = reciprocal(size);
        Mask used = below_int(splat_int(j), pick->number) & above(size, splat(PARALLEL)) &
                    below(earlier->limit, splat(NO_LIMIT));
        balance->planes[j] =
            half_plane(used, times(difference, scale), (earlier->limit - plane->limit) * scale);
    }
    balance->count = j;
    Solution solution = {times(plane->normal, -program->max_speed), splat_int(NEVER)};
    // A target far beyond the speed limit stands for a direction.
    Vec target = times(plane->normal, splat(-1e12F));
    if (IS_WIDE) {
        solve_without_branches(balance, 0, target, active, &solution);
    } else {
        solve_in_plane(balance, 0, target, active, &solution);
    }
    // Only rounding can make this fail.
    return choose_vec(active & negate(has_failed(&solution)), solution.velocity, fallback);
}

// Returns the velocity whose worst violation is least, for lanes in which no velocity satisfies
// all. A lane needs only one or two half-planes, but each needs others, so each picks its own.
STAGE Vec solve_least_violation(const LinearProgram *program, Ints failed_at, Vec velocity) {
    LinearProgram balance;
    balance.hard = program->hard;
    balance.max_speed = program->max_speed;
    ROLLED
    for (int j = 0; j < program->hard; j++) {
        balance.planes[j] = program->planes[j];
    }
    Ints first = failed_at;
    Floats worst = splat(0);
    ROLLED
    for (int round = program->hard; round < program->count; round++) {
        Pick pick = next_violated(program, first, velocity, worst);
        Mask active = below_int(pick.number, splat_int(NEVER));
        if (!any_lane(active)) {
            break;
        }
        velocity = balance_against(program, &pick, active, &balance, velocity);
        first = pick.number + choose_int(active, splat_int(1), splat_int(0));
        worst = violation(&pick.plane, velocity);
    }
    return velocity;
}

// Adds the half-planes from `first` on to a solution.
STAGE void extend_solution(const LinearProgram *program, int first, Vec preferred,
                           Solution *solution) {
    Solution own = *solution;
    Mask active = negate(has_failed(&own));
    if (IS_WIDE && program->count - first > FEW_PLANES) {
        solve_without_branches(program, first, preferred, active, &own);
    } else {
        solve_in_plane(program, first, preferred, active, &own);
    }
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
