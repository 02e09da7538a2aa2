// Small questions about points, lines and shapes.
#pragma once

#include <math.h>

#include "core/base/memory.h"
#include "scenario/scenario.h"

static inline Point point_plus(Point a, Point b) {
    return (Point){a.x + b.x, a.y + b.y};
}

static inline Point point_minus(Point a, Point b) {
    return (Point){a.x - b.x, a.y - b.y};
}

static inline Point point_along(Point from, Point direction, double distance) {
    return (Point){from.x + direction.x * distance, from.y + direction.y * distance};
}

static inline double point_dot(Point a, Point b) {
    return a.x * b.x + a.y * b.y;
}

static inline double point_cross(Point a, Point b) {
    return a.x * b.y - a.y * b.x;
}

static inline double segment_length(Segment segment) {
    Point step = point_minus(segment.b, segment.a);
    return sqrt(point_dot(step, step));
}

// Of length 1.
Point segment_direction(Segment segment);
double segment_distance(Segment segment, Point point);
// Moved sideways, to its left where `distance` is positive.
Segment segment_shift(Segment segment, double distance);
Box box_join(Box a, Box b);

static inline double longer_side(Box box) {
    return fmax(box.high.x - box.low.x, box.high.y - box.low.y);
}

static inline bool boxes_overlap(Box a, Box b) {
    return a.low.x < b.high.x && b.low.x < a.high.x && a.low.y < b.high.y && b.low.y < a.high.y;
}

// Positive for an outline and negative for a hole.
double ring_area(const Shape *shape, int ring);
// Fills in `bounds` and `area`.
void shape_measure(Shape *shape);

// A stretch of a line, in metres from its start.
typedef struct {
    double from, to;
} Span;
typedef LIST(Span) Spans;

// The stretches of `line` inside `shape`, in order. The caller frees `items`.
Spans shape_spans(const Shape *shape, Segment line);
// What two ordered lists have in common. The caller frees `items`.
Spans spans_common(const Spans *a, const Spans *b);
// Their length between `within.from` and `within.to`.
double spans_length(const Spans *spans, Span within);
