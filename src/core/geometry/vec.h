// Plane geometry over lanes.
#pragma once

#include "core/geometry/primitives.h"
#include "core/simd/lanes.h"

typedef struct {
    Floats x, y;
} Vec;

INLINE Vec vec(Floats x, Floats y) {
    Vec v = {x, y};
    return v;
}
INLINE Vec vec_splat(float x, float y) {
    return vec(splat(x), splat(y));
}
INLINE Vec plus(Vec a, Vec b) {
    return vec(a.x + b.x, a.y + b.y);
}
INLINE Vec minus(Vec a, Vec b) {
    return vec(a.x - b.x, a.y - b.y);
}
INLINE Vec times(Vec a, Floats factor) {
    return vec(a.x * factor, a.y * factor);
}
INLINE Vec leftward(Vec a) {
    return vec(-a.y, a.x);
}
INLINE Floats dot(Vec a, Vec b) {
    return a.x * b.x + a.y * b.y;
}

// The result is positive where b points to the left of a.
INLINE Floats cross(Vec a, Vec b) {
    return a.x * b.y - a.y * b.x;
}
INLINE Floats length(Vec a) {
    return root(dot(a, a));
}
INLINE Vec choose_vec(Mask mask, Vec yes, Vec no) {
    return vec(choose(mask, yes.x, no.x), choose(mask, yes.y, no.y));
}

INLINE Vec mix_vec(Vec from, Vec to, Floats share) {
    return vec(mix(from.x, to.x, share), mix(from.y, to.y, share));
}

// Returns 1 / a for a length, and stays finite at zero.
INLINE Floats reciprocal(Floats a) {
    return 1.0F / maximum(a, splat(1e-9F));
}

// Zero stays zero.
INLINE Vec unit(Vec a) {
    return times(a, reciprocal(length(a)));
}

INLINE Vec limit_length(Vec v, Floats most) {
    Floats size = length(v);
    return choose_vec(above(size, most), times(v, most * reciprocal(size)), v);
}

INLINE Vec edge_start(Edge edge) {
    return vec_splat(edge.ax, edge.ay);
}
INLINE Vec edge_end(Edge edge) {
    return vec_splat(edge.bx, edge.by);
}
INLINE Vec edge_span(Edge edge) {
    return vec_splat(edge.bx - edge.ax, edge.by - edge.ay);
}

INLINE float edge_length2(Edge edge) {
    float x = edge.bx - edge.ax;
    float y = edge.by - edge.ay;
    return x * x + y * y;
}

// Returns the distance to the left of the edge's line, times the edge's length.
INLINE Floats edge_side(Edge edge, Vec point) {
    return cross(edge_span(edge), minus(point, edge_start(edge)));
}

// Returns where the point lies along the edge, which is 0 abreast of its start and 1 of its end.
INLINE Floats edge_place(Edge edge, Vec point) {
    return dot(edge_span(edge), minus(point, edge_start(edge))) * (1.0F / edge_length2(edge));
}

INLINE Mask is_abreast(Floats place) {
    return positive(place) & below(place, splat(1));
}

// Returns the unit vector that crosses the edge's line from the `side` that edge_side() gives.
INLINE Vec edge_across(Edge edge, Floats side) {
    return times(unit(leftward(edge_span(edge))), choose(negative(side), splat(1), splat(-1)));
}

// Returns the vector from the point to the nearest point of the edge.
INLINE Vec edge_offset(Edge edge, Vec point) {
    Floats place = clamp(edge_place(edge, point), 0, 1);
    return plus(minus(edge_start(edge), point), times(edge_span(edge), place));
}

// Returns the vector to the point from the nearest point of a segment, which may have no length.
INLINE Vec offset_from_segment(Vec point, float x, float y, float way_x, float way_y) {
    Vec offset = minus(point, vec_splat(x, y));
    Vec way = vec_splat(way_x, way_y);
    float scale = 1.0F / (way_x * way_x + way_y * way_y + 1e-12F);
    return minus(offset, times(way, clamp(dot(offset, way) * scale, 0, 1)));
}

// Whether a ray runs between `right` and `left`, which are less than half a turn apart. Two wedges
// that share a side leave no gap between them.
INLINE Mask in_wedge(Vec ray, Vec right, Vec left) {
    return at_least(right.x * ray.y, right.y * ray.x) & at_least(left.y * ray.x, left.x * ray.y);
}

// Whether a ray from a point on the edge's left points at the edge.
INLINE Mask points_at(Edge edge, Vec from, Vec ray) {
    return in_wedge(ray, minus(edge_start(edge), from), minus(edge_end(edge), from));
}

// A box round the lanes' points.
typedef struct {
    float left, bottom, right, top;
} Bounds;

// Widens a reach, so that a box holds whatever a lane finds within it despite rounding.
INLINE Floats with_margin(Floats reach) {
    return reach * 1.001F + 0.005F;
}

INLINE Bounds bounds_around(Vec point, Floats reach) {
    Floats safe = with_margin(reach);
    Bounds bounds = {lowest(point.x - safe), lowest(point.y - safe), highest(point.x + safe),
                     highest(point.y + safe)};
    return bounds;
}

INLINE bool edge_touches(Edge edge, Bounds bounds) {
    return (edge.ax >= bounds.left || edge.bx >= bounds.left) &&
           (edge.ax <= bounds.right || edge.bx <= bounds.right) &&
           (edge.ay >= bounds.bottom || edge.by >= bounds.bottom) &&
           (edge.ay <= bounds.top || edge.by <= bounds.top);
}
