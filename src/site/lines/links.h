// Tests for sight lines and strides through a link.
#pragma once

#include "core/geometry/vec.h"

INLINE Mask before_link(const View *view, Vec point) {
    Mask right = negative(edge_side(view->link, point));
    return view->on_left ? negate(right) : right;
}

// Returns the link's line, with the viewer's floor on its left.
INLINE Edge link_opening(const View *view) {
    Edge reversed = {view->link.bx, view->link.by, view->link.ax, view->link.ay};
    return view->on_left ? view->link : reversed;
}

// Whether the straight way from one point to another goes through the link.
INLINE Mask through_link(const View *view, Vec from, Vec to) {
    return before_link(view, from) & negate(before_link(view, to)) &
           points_at(link_opening(view), from, minus(to, from));
}

INLINE Mask near_link(const View *view, Vec point, Floats reach) {
    Vec offset = edge_offset(view->link, point);
    return before_link(view, point) & below(dot(offset, offset), reach * reach);
}
