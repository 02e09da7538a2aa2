// Polygon arithmetic by GEOS, in the user's coordinates, and its results as `Shape`s.
#pragma once

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include "scenario/pool.h"
#include "scenario/scenario.h"

// m. Results have their corners on a grid this fine, so that edges which touch but for rounding
// do touch.
#define GEOMETRY_GRID 1e-6
// m. Up to here a double holds that grid with digits to spare.
#define GEOMETRY_MAX_COORDINATE 1e8

// Owns every geometry that the functions below return. They return NULL where GEOS fails or an
// argument is NULL, and `error` then says why.
typedef struct {
    GEOSContextHandle_t context;
    LIST(void *) owned; // each a GEOSGeometry
    char error[256];
} Geos;

typedef LIST(const GEOSGeometry *) Polygons;
typedef LIST(Point) Points;

void geos_start(Geos *geos);
void geos_finish(Geos *geos);

const GEOSGeometry *geometry_from_wkt(Geos *geos, const char *wkt);
// The first ring is the outline and the others are holes. Each is closed and has 4 points or more.
const GEOSGeometry *geometry_from_rings(Geos *geos, const Points *rings, int ring_count);
// Appends the polygons in `geometry`, however nested. Returns a part that is no polygon, if any.
const GEOSGeometry *geometry_collect(Geos *geos, const GEOSGeometry *geometry, Polygons *polygons);

// Not yet on the grid, which would be slow for many parts; the two overlays below put it there.
const GEOSGeometry *geometry_union(Geos *geos, const Polygons *polygons);
const GEOSGeometry *geometry_difference(Geos *geos, const GEOSGeometry *a, const GEOSGeometry *b);
const GEOSGeometry *geometry_intersection(Geos *geos, const GEOSGeometry *a, const GEOSGeometry *b);

// Of a geometry that is not empty.
Box geometry_bounds(Geos *geos, const GEOSGeometry *geometry);
char *geometry_wkt(Geos *geos, const GEOSGeometry *geometry, Pool *pool);

// Less `origin` and on the grid, so that a plan gives the same bits wherever on the map it lies.
Point geometry_local(Point point, Point origin);

typedef enum { CORNERS_ONLY, EVERY_VERTEX } Vertices;
// The polygons of `geometry`, less `origin`. Each outline is followed by its holes.
Shape geometry_shape(Geos *geos, const GEOSGeometry *geometry, Point origin, Vertices vertices,
                     Pool *pool);
