// Says where on a floor a point is, in a time that hardly depends on the floor's size.
//
// GEOS's prepared geometries visit every edge at the point's height, which in a stadium is
// hundreds, and allocate for each query.
#pragma once

#include "scenario/geometry/geometry.h"

typedef struct Locator Locator;

typedef struct {
    bool inside;
    int part;         // which connected part it is in or within SCENARIO_SNAP of; otherwise -1
    double clearance; // m to the outline, exact up to SCENARIO_SNAP and otherwise just above it
} Location;

// `shape` has EVERY_VERTEX of an overlay, so that rings meet only in vertices on the grid.
Locator *locator_new(Shape shape, Pool *pool);
Location locator_find(const Locator *locator, Point point);
