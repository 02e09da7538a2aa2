// The last steps to an exit. The way that the route cells lie in a doorway would change its flow by
// a tenth, so there people walk straight to the exit and do not follow the field.
#pragma once

#include "site/lines/barriers.h"

// A little over half a cell's diagonal, in cells. Nearer to a line than this, the centre of a
// person's cell may be on its other side.
#define CELL_REACH 0.72F
#define EXIT_SIGHT 1.0F // m within which an exit counts as a person's target
#define APPROACH 0.7F   // m within which they walk straight to it, if the field agrees
#define SAME_WAY 0.5F   // as a cosine
#define DOORWAY 0.4F    // m within which they do so wherever the field leads
#define THRESHOLD 0.18F // m, at least, within which they step straight out
#define JAMB_GAP 0.05F  // m between a body and the end of the exit that it makes for

// The nearest exit in sight that each lane uses.
typedef struct {
    Floats distance2; // m²
    Vec way;          // to its nearest point that is clear of its ends
    Mask fits;        // it is wider than the body
    Mask abreast;
    Vec across; // of unit length
    Ints number;
} NearExit;

INLINE void note_exit(const Bodies *bodies, Edge edge, Mask lanes, NearExit *near) {
    float size = sqrtf(edge_length2(edge));
    Floats place = edge_place(edge, bodies->position);
    Floats inset = minimum((bodies->radius + JAMB_GAP) * (1.0F / size), splat(0.5F));
    Vec spot = plus(edge_start(edge),
                    times(edge_span(edge), minimum(maximum(place, inset), 1.0F - inset)));
    Vec across = edge_across(edge, edge_side(edge, bodies->position));
    near->way = choose_vec(lanes, minus(spot, bodies->position), near->way);
    near->across = choose_vec(lanes, across, near->across);
    near->fits = (near->fits & negate(lanes)) | (lanes & below(inset, splat(0.5F)));
    near->abreast = (near->abreast & negate(lanes)) | (lanes & is_abreast(place));
}

INLINE NearExit find_near_exit(const KernelContext *context, const Bodies *bodies) {
    Span lines = view_of(bodies, 0)->lines;
    NearExit near = {splat(INFINITY), vec_splat(0, 0), no_lane(),
                     no_lane(),       vec_splat(0, 0), splat_int(0)};
    for (int32_t l = 0; l < lines.count; l++) {
        const CrossingLine *line = bodies->site_data->lines + lines.first + l;
        if (line->kind != LINE_EXIT ||
            (context->conditions.barred && context->conditions.barred[line->counter])) {
            continue;
        }
        Vec offset = edge_offset(line->edge, bodies->position);
        Floats distance2 = dot(offset, offset);
        Mask nearer = below(distance2, minimum(near.distance2, splat(EXIT_SIGHT * EXIT_SIGHT)));
        if (any_lane(nearer)) {
            nearer = nearer & uses_exit(bodies, line->counter);
            near.distance2 = choose(nearer, distance2, near.distance2);
            near.number = choose_int(nearer, splat_int(line->counter), near.number);
            note_exit(bodies, line->edge, nearer, &near);
        }
    }
    return near;
}

// `wanted` is the field's direction. At the threshold a person's cell may lie beyond the exit.
STAGE Vec approach_exit(const KernelContext *context, const Bodies *bodies, const NearExit *exit,
                        Vec wanted) {
    Floats distance = root(exit->distance2);
    Vec exact = unit(exit->way);
    Mask open = negate(
        must_stand(context, bodies, plus(exit->way, times(exit->across, splat(LINE_SNAP))), exact));
    Mask takes = (below(distance, splat(APPROACH)) & above(dot(wanted, exact), splat(SAME_WAY))) |
                 (below(distance, splat(DOORWAY)) & exit->fits);
    takes = takes & open & negate(goal_is_hidden(bodies, exit->way));
    Floats threshold = maximum(splat(CELL_REACH * bodies->site_data->cell_size), splat(THRESHOLD));
    return choose_vec(open & exit->abreast & below(distance, threshold), exit->across,
                      choose_vec(takes, exact, wanted));
}
