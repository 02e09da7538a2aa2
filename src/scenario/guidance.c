// Samples and blends the guides' vectors, as in section 4 of Patil et al., "Directing Crowd
// Simulations Using Navigation Fields".
#include <string.h>

#include "scenario/geometry/plane.h"

#define ON_TIME 1e-6 // of a step

// One guide's vector at one place, at a strength of 1.
typedef struct {
    Point vector;
    double coverage; // above 0 where the guide covers the place
} GuideSample;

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

// `aside` is the distance from the guide's middle.
static GuideSample decayed(const Guide *guide, Point direction, double aside) {
    double outward = 2 * aside / guide->width;
    return (GuideSample){scaled(direction, 1 - guide->decay * outward), 1 - outward};
}

// The nearest part of the stroke decides.
static void sample_stroke(const Guide *guide, const GuidanceRow *row, GuideSample *samples) {
    for (const Point *to = guide->points + 1; to < guide->points + guide->count; to++) {
        Segment part = {to[-1], *to};
        if (!row_touches(row, box_join((Box){part.a, part.a}, (Box){part.b, part.b}),
                         guide->width / 2)) {
            continue;
        }
        Point direction = segment_direction(part);
        for (int i = 0; i < row->count; i++) {
            GuideSample here = decayed(guide, direction, segment_distance(part, place_in(row, i)));
            samples[i] = here.coverage > samples[i].coverage ? here : samples[i];
        }
    }
}

// A mean of the rows within half the width, the nearer ones counting more.
static void sample_flow(const Guide *guide, const GuidanceRow *row, GuideSample *samples) {
    for (int p = 0; p < guide->count; p++) {
        Point point = guide->points[p];
        bool near = row_touches(row, (Box){point, point}, guide->width / 2);
        for (int i = 0; near && i < row->count; i++) {
            double share =
                fmax(1 - 2 * segment_length((Segment){point, place_in(row, i)}) / guide->width, 0);
            samples[i] = (GuideSample){point_along(samples[i].vector, guide->vectors[p], share),
                                       samples[i].coverage + share};
        }
    }
    for (int i = 0; i < row->count; i++) {
        samples[i].vector = scaled(samples[i].vector, 1 / fmax(samples[i].coverage, 1e-12));
    }
}

static GuideSample sample_formula(const Guide *guide, Point place) {
    if (guide->kind == GUIDE_UNIFORM) {
        return (GuideSample){*guide->vectors, 1};
    }
    Point offset = point_minus(place, *guide->points);
    if (guide->kind == GUIDE_VORTEX) {
        double distance = sqrt(point_dot(offset, offset));
        double factor = (guide->clockwise ? -1 : 1) / fmax(distance, 1e-6);
        return decayed(guide, scaled((Point){-offset.y, offset.x}, factor), distance);
    }
    Point along = segment_direction((Segment){guide->points[0], guide->points[1]});
    double across = point_cross(along, offset) / guide->width;
    double lane = round(across);
    GuideSample sample = decayed(guide, scaled(along, fmod(lane, 2) == 0 ? 1 : -1),
                                 fabs(across - lane) * guide->width);
    return (GuideSample){sample.vector, 1};
}

static void clip_to_area(const Shape *area, const GuidanceRow *row, GuideSample *samples) {
    Spans spans = shape_spans(area, (Segment){place_in(row, -1), place_in(row, row->count)});
    size_t next = 0;
    for (int i = 0; i < row->count; i++) {
        double along = (i + 1) * row->pitch;
        while (next < spans.count && spans.items[next].to < along) {
            next++;
        }
        samples[i].coverage =
            next < spans.count && spans.items[next].from <= along ? samples[i].coverage : 0;
    }
    free(spans.items);
}

static void sample_guide(const Guide *guide, const GuidanceRow *row, GuideSample *samples) {
    memset(samples, 0, row->count * sizeof *samples);
    if (guide->kind == GUIDE_STROKE) {
        sample_stroke(guide, row, samples);
    } else if (guide->kind == GUIDE_FLOW) {
        sample_flow(guide, row, samples);
    } else {
        for (int i = 0; i < row->count; i++) {
            samples[i] = sample_formula(guide, place_in(row, i));
        }
    }
    if (guide->area.edge_count > 0) {
        clip_to_area(&guide->area, row, samples);
    }
}

static bool has_passed(const Scenario *scenario, double moment, double time) {
    return moment <= time + ON_TIME * scenario->step;
}

// The mean is over the guides that cover a place, or each new stroke would weaken all the others.
void guidance_along(const Scenario *scenario, GuidanceRow row, Point *vectors) {
    double weights[GUIDANCE_MAX_ROW] = {0};
    memset(vectors, 0, row.count * sizeof *vectors);
    const Guidance *guidance = &scenario->guidance;
    for (const Guide *guide = guidance->guides; guide < guidance->guides + guidance->count;
         guide++) {
        if (guide->floor != row.floor ||
            !guide->guides_group[scenario->groups[row.group].listed_as] ||
            !has_passed(scenario, guide->begin, row.time) ||
            has_passed(scenario, guide->end, row.time) || !row_touches(&row, guide->bounds, 0)) {
            continue;
        }
        GuideSample samples[GUIDANCE_MAX_ROW];
        sample_guide(guide, &row, samples);
        for (int i = 0; i < row.count; i++) {
            double weight = samples[i].coverage > 0 ? guide->weight : 0;
            vectors[i] = point_along(vectors[i], samples[i].vector, weight * guide->strength);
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
        changes +=
            has_passed(scenario, guide->begin, time) + has_passed(scenario, guide->end, time);
    }
    return changes;
}

bool groups_share_guidance(const Scenario *scenario, int one, int other) {
    bool shared = true;
    for (int i = 0; i < scenario->guidance.count; i++) {
        const bool *guided = scenario->guidance.guides[i].guides_group;
        shared = shared && guided[scenario->groups[one].listed_as] ==
                               guided[scenario->groups[other].listed_as];
    }
    return shared;
}
