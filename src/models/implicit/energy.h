// The energy between a person and one other, or one wall: sections 4.2 to 4.4 of Karamouzas et al.,
// "Implicit Crowds". Derivatives are by the person's own velocity.
#pragma once

#include "core/geometry/vec.h"
#include "core/simd/powers.h"
#include "models/implicit/implicit_data.h"

#define BODY_MARGIN 0.0005F // m that are kept clear, for the rounding of positions
#define LEAST_GAP 0.0001F   // m
// The paper's barrier resists closing in full and parting not at all, a kink on which every jam
// rests. Here it fades out over this parting speed, or over that share of the gap if that is less.
#define EASING_SPEED 0.1F // m/s
#define EASING_SHARE 0.2F
#define HIDDEN_ROOM 0.03F // m, the gap below which two feel each other round a corner

typedef struct {
    Floats xx, xy, yy;
} Symmetric;

// A sum of terms. The curvature leaves out what could make it indefinite.
typedef struct {
    Floats value;
    Vec gradient;
    Symmetric curvature;
} Energy;

// A function of one number, and its first two derivatives.
typedef struct {
    Floats value, slope, curvature;
} Term;

INLINE Energy no_energy(void) {
    Energy none = {splat(0), vec_splat(0, 0), {splat(0), splat(0), splat(0)}};
    return none;
}

INLINE void add_outer(Symmetric *sum, Vec v, Floats weight) {
    Vec weighted = times(v, weight);
    sum->xx += weighted.x * v.x;
    sum->xy += weighted.x * v.y;
    sum->yy += weighted.y * v.y;
}

// `along` is the gradient of the term's argument.
INLINE void add_term(Energy *sum, Mask lanes, Term term, Vec along) {
    along = choose_vec(lanes, along, vec_splat(0, 0));
    sum->value += or_zero(lanes, term.value);
    sum->gradient = plus(sum->gradient, times(along, or_zero(lanes, term.slope)));
    add_outer(&sum->curvature, along, or_zero(lanes, term.curvature));
}

// Returns the m by which a step is taken to come closer than it does, which smooths the barrier.
INLINE Floats easing_of(Floats room, float duration) {
    return minimum(room * EASING_SHARE, splat(EASING_SPEED * duration));
}

// Eq. 20 less its value at the start of the step, as a function of the room that is `used`. It is
// multiplied by used / (used + easing).
INLINE Term barrier_term(const PowerLaw *law, Floats room, Floats used, Floats easing) {
    Floats gap = room - used;
    Floats eased = used + easing;
    Floats each = 1.0F / (room * gap * eased);
    Floats per_gap = each * room * eased;
    Floats share = used * each * room * gap;
    Floats scale = law->barrier * each;
    Floats steep = 1.0F - share + used * per_gap;
    Term term = {scale * used * used, scale * used * (1.0F + steep),
                 2.0F * scale * (steep * steep + used * per_gap * share)};
    return term;
}

// The anticipation energy of eq. 19, half computed from the reciprocal of the time to collision.
typedef struct {
    Mask counts;
    Floats time;       // s
    Floats log_energy; // the logarithm of the energy at a strength of 1
} Anticipation;

INLINE Anticipation anticipation_of(const PowerLaw *law, Floats rate) {
    Anticipation anticipation;
    anticipation.counts = above(rate, splat(law->least_rate));
    rate = choose(anticipation.counts, rate, splat(1));
    anticipation.time = 1.0F / rate;
    anticipation.log_energy =
        clamp(law->exponent * logarithm(rate) - anticipation.time * (1.0F / law->cutoff), -40, 60);
    return anticipation;
}

// Finishes eq. 19, multiplies it by the time step, and adds it. `along` is the rate's gradient.
INLINE void add_anticipation_term(const PowerLaw *law, Anticipation anticipation, Vec along,
                                  float duration, Energy *sum) {
    Floats time = anticipation.time;
    Floats fading = time * (1.0F / law->cutoff);
    Floats value = (law->strength * duration) * exponential(anticipation.log_energy);
    Floats growth = (law->exponent + fading) * time;
    Term term = {value, value * growth,
                 value * maximum(growth * (growth - time) - fading * time * time, splat(0))};
    add_term(sum, anticipation.counts, term, along);
}

// Two bodies at the start of the step.
typedef struct {
    Vec offset; // m to the other
    Vec toward;
    Floats distance, gap, easing; // m
    Floats room;                  // m of the gap in which the barrier acts
} Pair;

// Two people who start within the margin are taken to be that much thinner.
INLINE Floats touching_at(Floats distance, Floats radii) {
    return minimum(radii + BODY_MARGIN, distance - LEAST_GAP);
}

// Does the same as touching_at, but takes a root only if it matters.
INLINE Floats touching_of(Vec offset, Floats radii, Mask lanes) {
    Floats clear = radii + (BODY_MARGIN + 2 * LEAST_GAP);
    return any_lane(lanes & below(dot(offset, offset), clear * clear))
               ? touching_at(length(offset), radii)
               : radii + BODY_MARGIN;
}

INLINE Pair pair_of(Vec offset, Floats radii, Mask hidden, float duration) {
    Pair pair;
    pair.offset = offset;
    pair.distance = length(offset);
    pair.toward = times(offset, 1.0F / pair.distance);
    pair.gap = pair.distance - touching_at(pair.distance, radii);
    pair.room = choose(hidden, minimum(pair.gap, splat(HIDDEN_ROOM)), pair.gap);
    pair.easing = easing_of(pair.room, duration);
    return pair;
}

// Eqs. 21 to 23.
typedef struct {
    Vec offset;
    Floats leverage; // the share of the step, over the distance then
    Floats closed;   // m of the gap
    Floats slack;    // m by which the step's end may move with no collision
} Approach;

// A short step would be lost in the rounding of two distances, so their squares are subtracted.
INLINE Approach closest_approach(const Pair *pair, Vec closing, float duration) {
    Vec stride = plus(times(closing, splat(duration)), times(pair->toward, pair->easing));
    Floats along = dot(stride, pair->offset);
    Floats stride2 = dot(stride, stride);
    Floats share = clamp(along / (stride2 + 1e-20F), 0, 1);
    Approach at;
    at.offset = minus(pair->offset, times(stride, share));
    Floats distance = length(at.offset) + 1e-12F;
    Floats each = share / (distance * (distance + pair->distance));
    at.leverage = each * (distance + pair->distance);
    at.closed = each * distance * (2.0F * along - share * stride2);
    at.slack = pair->gap - at.closed - minimum(dot(stride, pair->toward), splat(0));
    return at;
}

INLINE void add_barrier(const PowerLaw *law, const Pair *pair, const Approach *at, Mask lanes,
                        float duration, Energy *sum) {
    Floats used = at->closed - (pair->gap - pair->room);
    add_term(sum, lanes & positive(used), barrier_term(law, pair->room, used, pair->easing),
             times(at->offset, at->leverage * duration));
}

// A cheap test that holds wherever `threat_of` finds a rate above `least_rate`, and for closing
// velocities within about `margin` ÷ distance of such a one.
INLINE Mask may_threaten(const PowerLaw *law, Vec start, Floats touching, Vec closing, float margin,
                         float duration) {
    Vec offset = minus(start, times(closing, splat(duration)));
    Floats along = dot(closing, offset) + margin;
    Floats across = maximum(absolute(cross(closing, start)) - margin, splat(0));
    Floats distance2 = dot(offset, offset);
    Floats outside = distance2 - touching * touching;
    Floats widest2 =
        (1.5F * law->smoothing * law->smoothing) * distance2 + 3.0F * touching * touching;
    return above(2.0F * along, law->least_rate * outside) &
           above(along * along * widest2,
                 (law->cone_edge * law->cone_edge) * across * across * outside);
}

// The reciprocal of a time to collision, and its gradient.
typedef struct {
    Floats rate; // 1/s; not positive for no collision
    Vec gradient;
} Threat;

// A pair at the end of the step, and its closing velocity's place in the cone of collision courses.
typedef struct {
    Vec start, stride, offset; // m
    Floats touching, distance, outside, leg;
    Floats along, across; // m²/s
    Mask nears, inside;
    Floats size;
} CollisionCone;

INLINE CollisionCone collision_cone(const PowerLaw *law, Vec start, Floats touching, Vec closing,
                                    Mask lanes, float duration) {
    CollisionCone cone;
    cone.start = start;
    cone.touching = touching;
    cone.stride = times(closing, splat(duration));
    cone.offset = minus(start, cone.stride);
    cone.along = dot(closing, cone.offset);
    cone.across = cross(closing, start);
    cone.nears = lanes & positive(cone.along);
    Floats distance2 = dot(cone.offset, cone.offset);
    cone.outside = distance2 - touching * touching;
    Floats hit2 = (cone.along * touching) * (cone.along * touching);
    Floats miss2 = cone.across * cone.across * cone.outside;
    cone.inside = below(miss2, (law->cone_edge * law->cone_edge) * hit2);
    cone.distance = root(distance2);
    cone.leg = root(cone.outside);
    cone.size = root(choose(cone.inside, hit2 - miss2, splat(law->smoothing * law->smoothing)));
    return cone;
}

// The rate is smoothed as in section 4.3. It is (along + turn / distance) / outside, where `turn`
// is the root of hit² - miss² inside the cone, and that root's tangent from near the cone's edge
// on.
INLINE Threat threat_of(const PowerLaw *law, const CollisionCone *cone, float duration) {
    Floats hit = cone->along * cone->touching;
    Floats miss = absolute(cone->across) * cone->leg;
    Floats each = 1.0F / (cone->size * cone->distance * cone->outside);
    Floats by_hit = choose(cone->inside, hit, splat(1)) * each;
    Floats by_miss = choose(cone->inside, miss, splat(law->cone_edge)) * each;
    Floats per_outside = each * (cone->size * cone->distance);
    Floats per_distance = each * (cone->size * cone->outside);
    Floats turn = by_hit * hit - by_miss * miss;
    Floats rate = cone->along * per_outside + turn;

    Floats by_along = per_outside + by_hit * cone->touching;
    Floats by_across = by_miss * choose(negative(cone->across), cone->leg, -cone->leg);
    Floats by_offset = duration * ((2.0F * rate + by_miss * miss) * per_outside +
                                   turn * per_distance * per_distance);
    Threat threat = {or_zero(cone->nears, rate),
                     plus(minus(times(minus(cone->offset, cone->stride), by_along),
                                times(leftward(cone->start), by_across)),
                          times(cone->offset, by_offset))};
    return threat;
}

// A wall, as the half-plane beyond its nearest point.
typedef struct {
    Vec toward;    // zero for none
    Floats room;   // m
    Floats corner; // m to that point where the wall ends there, else 0
} WallPlane;

// Returns the m of the room that a velocity takes, which is negative if it makes more.
INLINE Floats room_used(const WallPlane *plane, Vec velocity, float duration) {
    return dot(velocity, plane->toward) * duration + easing_of(plane->room, duration);
}

INLINE Energy wall_energy(const PowerLaw *law, const WallPlane *plane, Vec velocity,
                          float duration) {
    Energy sum = no_energy();
    Mask exists = below(plane->room, splat(1e8F));
    Floats used = room_used(plane, velocity, duration);
    add_term(&sum, exists & positive(used),
             barrier_term(law, plane->room, used, easing_of(plane->room, duration)),
             times(plane->toward, splat(duration)));
    Floats speed = dot(velocity, plane->toward);
    Floats per_gap = 1.0F / (plane->room - speed * duration);
    Threat threat = {speed * per_gap, times(plane->toward, plane->room * per_gap * per_gap)};
    Mask ends = positive(plane->corner);
    if (any_lane(ends)) {
        CollisionCone cone = collision_cone(law, times(plane->toward, plane->corner),
                                            plane->corner - plane->room, velocity, ends, duration);
        Threat corner = threat_of(law, &cone, duration);
        threat.rate = choose(ends, corner.rate, threat.rate);
        threat.gradient = choose_vec(ends, corner.gradient, threat.gradient);
    }
    if (any_lane(above(threat.rate, splat(law->least_rate)))) {
        add_anticipation_term(law, anticipation_of(law, threat.rate), threat.gradient, duration,
                              &sum);
    }
    return sum;
}

// Only the most threatening wall counts. A plain maximum would have a kink along the middle of
// every corridor, so this is the fourth root of the sum of fourth powers.
INLINE void add_to_norm(Energy *norm, const Energy *wall) {
    Floats value = or_zero(above(wall->value, splat(1e-8F)), wall->value);
    Floats cube = value * value * value;
    norm->value += cube * value;
    norm->gradient = plus(norm->gradient, times(wall->gradient, cube));
    norm->curvature.xx += wall->curvature.xx * cube;
    norm->curvature.xy += wall->curvature.xy * cube;
    norm->curvature.yy += wall->curvature.yy * cube;
}

INLINE Energy finish_norm(const Energy *norm) {
    Floats value = root(root(norm->value));
    Floats each = or_zero(positive(value), 1.0F / (value * value * value));
    Energy whole = {
        value,
        times(norm->gradient, each),
        {norm->curvature.xx * each, norm->curvature.xy * each, norm->curvature.yy * each}};
    return whole;
}
