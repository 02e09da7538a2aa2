// What the sources of guidance say at a place: section 4 of Patil et al., "Directing Crowd
// Simulations Using Navigation Fields".
#include <string.h>

#include "scenario/geometry/plane.h"

#define ON_TIME 1e-6 // of a step

// What one guide says at one place, at a strength of 1.
typedef struct {
    Point vector;
    double hold; // above 0 where the guide covers the place
} Advice;

static Point scaled(Point point, double factor) {
    return (Point){point.x * factor, point.y * factor};
}

static Point place_in(const GuidanceRow *row, int number) {
    return (Point){row->first.x + number * row->pitch, row->first.y};
}

static bool row_touches(const GuidanceRow *row, Box box, double margin) {
    return row->first.y >= box.low.y - margin && row->first.y <= box.high.y + margin &&
           row->first.x <= box.high.x + margin && place_in(row, row->count).x >= box.low.x - margin;
}

// `aside` is the way from the guide's middle.
static Advice fading(const Guide *guide, Point direction, double aside) {
    double outward = 2 * aside / guide->width;
    return (Advice){scaled(direction, 1 - guide->decay * outward), 1 - outward};
}

// The nearest part of the stroke decides.
static void follow_stroke(const Guide *guide, const GuidanceRow *row, Advice *advice) {
    for (const Point *to = guide->points + 1; to < guide->points + guide->count; to++) {
        Segment part = {to[-1], *to};
        if (!row_touches(row, box_join((Box){part.a, part.a}, (Box){part.b, part.b}),
                         guide->width / 2)) {
            continue;
        }
        Point direction = segment_direction(part);
        for (int i = 0; i < row->count; i++) {
            Advice here = fading(guide, direction, segment_distance(part, place_in(row, i)));
            advice[i] = here.hold > advice[i].hold ? here : advice[i];
        }
    }
}

// A mean of the rows within half the width, the nearer ones counting more.
static void follow_flow(const Guide *guide, const GuidanceRow *row, Advice *advice) {
    for (int p = 0; p < guide->count; p++) {
        Point point = guide->points[p];
        bool near = row_touches(row, (Box){point, point}, guide->width / 2);
        for (int i = 0; near && i < row->count; i++) {
            double share =
                fmax(1 - 2 * segment_length((Segment){point, place_in(row, i)}) / guide->width, 0);
            advice[i] = (Advice){point_along(advice[i].vector, guide->vectors[p], share),
                                 advice[i].hold + share};
        }
    }
    for (int i = 0; i < row->count; i++) {
        advice[i].vector = scaled(advice[i].vector, 1 / fmax(advice[i].hold, 1e-12));
    }
}

static Advice follow_formula(const Guide *guide, Point place) {
    if (guide->kind == GUIDE_UNIFORM) {
        return (Advice){*guide->vectors, 1};
    }
    Point offset = point_minus(place, *guide->points);
    if (guide->kind == GUIDE_VORTEX) {
        double distance = sqrt(point_dot(offset, offset));
        double factor = (guide->clockwise ? -1 : 1) / fmax(distance, 1e-6);
        return fading(guide, scaled((Point){-offset.y, offset.x}, factor), distance);
    }
    Point along = segment_direction((Segment){guide->points[0], guide->points[1]});
    double across = point_cross(along, offset) / guide->width;
    double lane = round(across);
    Advice advice = fading(guide, scaled(along, fmod(lane, 2) == 0 ? 1 : -1),
                           fabs(across - lane) * guide->width);
    return (Advice){advice.vector, 1};
}

static void keep_within(const Shape *area, const GuidanceRow *row, Advice *advice) {
    Spans spans = shape_spans(area, (Segment){place_in(row, -1), place_in(row, row->count)});
    size_t next = 0;
    for (int i = 0; i < row->count; i++) {
        double along = (i + 1) * row->pitch;
        while (next < spans.count && spans.items[next].to < along) {
            next++;
        }
        advice[i].hold = next < spans.count && spans.items[next].from <= along ? advice[i].hold : 0;
    }
    free(spans.items);
}

static void consult(const Guide *guide, const GuidanceRow *row, Advice *advice) {
    memset(advice, 0, row->count * sizeof *advice);
    if (guide->kind == GUIDE_STROKE) {
        follow_stroke(guide, row, advice);
    } else if (guide->kind == GUIDE_FLOW) {
        follow_flow(guide, row, advice);
    } else {
        for (int i = 0; i < row->count; i++) {
            advice[i] = follow_formula(guide, place_in(row, i));
        }
    }
    if (guide->area.edge_count > 0) {
        keep_within(&guide->area, row, advice);
    }
}

static bool has_come(const Scenario *scenario, double moment, double time) {
    return moment <= time + ON_TIME * scenario->step;
}

// The mean is over the guides that cover a place, or each new stroke would weaken all the others.
void guidance_along(const Scenario *scenario, GuidanceRow row, Point *vectors) {
    double weights[GUIDANCE_MAX_ROW] = {0};
    memset(vectors, 0, row.count * sizeof *vectors);
    const Guidance *guidance = &scenario->guidance;
    for (const Guide *guide = guidance->guides; guide < guidance->guides + guidance->count;
         guide++) {
        if (guide->floor != row.floor || !guide->guides_group[row.group] ||
            !has_come(scenario, guide->begin, row.time) ||
            has_come(scenario, guide->end, row.time) || !row_touches(&row, guide->bounds, 0)) {
            continue;
        }
        Advice advice[GUIDANCE_MAX_ROW];
        consult(guide, &row, advice);
        for (int i = 0; i < row.count; i++) {
            double weight = advice[i].hold > 0 ? guide->weight : 0;
            vectors[i] = point_along(vectors[i], advice[i].vector, weight * guide->strength);
            weights[i] += weight;
        }
    }

    for (int i = 0; i < row.count; i++) {
        vectors[i] = scaled(vectors[i], weights[i] > 0 ? 1 / weights[i] : 0);
    }
}

bool guidance_reaches(const Scenario *scenario, int floor, Box box) {
    for (int i = 0; i < scenario->guidance.count; i++) {
        const Guide *guide = scenario->guidance.guides + i;
        if (guide->floor == floor && boxes_overlap(guide->bounds, box)) {
            return true;
        }
    }
    return false;
}

int guidance_changes(const Scenario *scenario, double time) {
    int changes = 0;
    for (int i = 0; i < scenario->guidance.count; i++) {
        const Guide *guide = scenario->guidance.guides + i;
        changes += has_come(scenario, guide->begin, time) + has_come(scenario, guide->end, time);
    }
    return changes;
}

bool groups_share_guidance(const Scenario *scenario, int one, int other) {
    bool shared = !scenario->guidance.is_sketched;
    for (int i = 0; i < scenario->guidance.count; i++) {
        const bool *guided = scenario->guidance.guides[i].guides_group;
        shared = shared && guided[one] == guided[other];
    }
    return shared;
}
