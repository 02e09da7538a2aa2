#include "scenario/geometry/geometry.h"

#include <stdio.h>

#include "scenario/geometry/plane.h"

static void note_error(const char *message, void *data) {
    Geos *geos = data;
    snprintf(geos->error, sizeof geos->error, "%s", message);
}

void geos_start(Geos *geos) {
    *geos = (Geos){.context = GEOS_init_r()};
    GEOSContext_setErrorMessageHandler_r(geos->context, note_error, geos);
}

void geos_finish(Geos *geos) {
    for (size_t i = 0; i < geos->owned.count; i++) {
        GEOSGeom_destroy_r(geos->context, geos->owned.items[i]);
    }
    free(geos->owned.items);
    GEOS_finish_r(geos->context);
}

static const GEOSGeometry *own(Geos *geos, GEOSGeometry *geometry) {
    if (geometry) {
        LIST_PUSH(geos->owned, geometry);
    }
    return geometry;
}

const GEOSGeometry *geometry_from_wkt(Geos *geos, const char *wkt) {
    GEOSWKTReader *reader = GEOSWKTReader_create_r(geos->context);
    GEOSGeometry *geometry = GEOSWKTReader_read_r(geos->context, reader, wkt);
    GEOSWKTReader_destroy_r(geos->context, reader);
    return own(geos, geometry);
}

const GEOSGeometry *geometry_from_rings(Geos *geos, const Points *rings, int ring_count) {
    GEOSGeometry **made = NEW(GEOSGeometry *, ring_count);
    for (int i = 0; i < ring_count; i++) {
        GEOSCoordSequence *points = GEOSCoordSeq_copyFromBuffer_r(
            geos->context, (const double *)rings[i].items, (unsigned)rings[i].count, 0, 0);
        made[i] = GEOSGeom_createLinearRing_r(geos->context, points);
    }
    GEOSGeometry *polygon =
        GEOSGeom_createPolygon_r(geos->context, made[0], made + 1, (unsigned)ring_count - 1);
    free(made);
    return own(geos, polygon);
}

const GEOSGeometry *geometry_collect(Geos *geos, const GEOSGeometry *geometry, Polygons *polygons) {
    if (GEOSisEmpty_r(geos->context, geometry) == 1) {
        return NULL;
    }
    int type = GEOSGeomTypeId_r(geos->context, geometry);
    if (type == GEOS_POLYGON) {
        // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
        LIST_PUSH(*polygons, geometry);
        return NULL;
    }
    if (type != GEOS_MULTIPOLYGON && type != GEOS_GEOMETRYCOLLECTION) {
        return geometry;
    }
    const GEOSGeometry *stray = NULL;
    for (int i = 0; i < GEOSGetNumGeometries_r(geos->context, geometry); i++) {
        const GEOSGeometry *part = GEOSGetGeometryN_r(geos->context, geometry, i);
        const GEOSGeometry *other = geometry_collect(geos, part, polygons);
        stray = stray ? stray : other;
    }
    return stray;
}

static const GEOSGeometry *join(Geos *geos, const Polygons *polygons) {
    if (polygons->count == 1) {
        return polygons->items[0];
    }
    GEOSGeometry **copies = NEW(GEOSGeometry *, polygons->count);
    for (size_t i = 0; i < polygons->count; i++) {
        copies[i] = GEOSGeom_clone_r(geos->context, polygons->items[i]);
    }
    GEOSGeometry *joined = GEOSGeom_createCollection_r(geos->context, GEOS_MULTIPOLYGON, copies,
                                                       (unsigned)polygons->count);
    free(copies);
    return own(geos, joined);
}

// An overlay also yields the lines and points in which its arguments merely touch.
static const GEOSGeometry *only_polygons(Geos *geos, GEOSGeometry *overlay) {
    if (!own(geos, overlay)) {
        return NULL;
    }
    Polygons polygons = {0};
    geometry_collect(geos, overlay, &polygons);
    const GEOSGeometry *joined = join(geos, &polygons);
    free(polygons.items);
    return joined;
}

const GEOSGeometry *geometry_union(Geos *geos, const Polygons *polygons) {
    const GEOSGeometry *joined = join(geos, polygons);
    if (!joined || polygons->count < 2) {
        return joined;
    }
    return only_polygons(geos, GEOSUnaryUnion_r(geos->context, joined));
}

const GEOSGeometry *geometry_difference(Geos *geos, const GEOSGeometry *a, const GEOSGeometry *b) {
    return a && b ? only_polygons(geos, GEOSDifferencePrec_r(geos->context, a, b, GEOMETRY_GRID))
                  : NULL;
}

const GEOSGeometry *geometry_intersection(Geos *geos, const GEOSGeometry *a,
                                          const GEOSGeometry *b) {
    return a && b ? only_polygons(geos, GEOSIntersectionPrec_r(geos->context, a, b, GEOMETRY_GRID))
                  : NULL;
}

Box geometry_bounds(Geos *geos, const GEOSGeometry *geometry) {
    Box box = {0};
    GEOSGeom_getExtent_r(geos->context, geometry, &box.low.x, &box.low.y, &box.high.x, &box.high.y);
    return box;
}

char *geometry_wkt(Geos *geos, const GEOSGeometry *geometry, Pool *pool) {
    enum { GRID_DECIMALS = 6 };
    GEOSWKTWriter *writer = GEOSWKTWriter_create_r(geos->context);
    GEOSWKTWriter_setTrim_r(geos->context, writer, 1);
    GEOSWKTWriter_setRoundingPrecision_r(geos->context, writer, GRID_DECIMALS);
    GEOSWKTWriter_setOutputDimension_r(geos->context, writer, 2);
    char *written = GEOSWKTWriter_write_r(geos->context, writer, geometry);
    char *wkt = written ? pool_keep(pool, memory_copy_text(written)) : NULL;
    GEOSFree_r(geos->context, written);
    GEOSWKTWriter_destroy_r(geos->context, writer);
    return wkt;
}

Point geometry_local(Point point, Point origin) {
    const double steps = round(1 / GEOMETRY_GRID);
    return (Point){round((point.x - origin.x) * steps) / steps,
                   round((point.y - origin.y) * steps) / steps};
}

typedef struct {
    Geos *geos;
    Point origin;
    Vertices vertices;
    LIST(Segment) edges;
    LIST(int) ring_start;
} ShapeBuilder;

// The ring's points without the closing one, from the lowest of the leftmost, which is a corner.
static Points ring_points(ShapeBuilder *builder, const GEOSGeometry *ring, bool anticlockwise) {
    GEOSContextHandle_t context = builder->geos->context;
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r(context, ring);
    unsigned size = 0;
    char is_anticlockwise = 0;
    GEOSCoordSeq_getSize_r(context, sequence, &size);
    GEOSCoordSeq_isCCW_r(context, sequence, &is_anticlockwise);
    Point *raw = NEW(Point, size);
    GEOSCoordSeq_copyToBuffer_r(context, sequence, (double *)raw, 0, 0);
    size_t count = size ? size - 1 : 0;
    size_t start = 0;
    for (size_t i = 0; i < count; i++) {
        if (raw[i].x < raw[start].x || (raw[i].x == raw[start].x && raw[i].y < raw[start].y)) {
            start = i;
        }
    }
    Points points = {0};
    for (size_t i = 0; i < count; i++) {
        Point p = raw[(start + ((bool)is_anticlockwise == anticlockwise ? i : count - i)) % count];
        LIST_PUSH(points, geometry_local(p, builder->origin));
    }
    free(raw);
    return points;
}

static void keep_corners(Points *ring) {
    size_t kept = 1;
    for (size_t i = 1; i < ring->count; i++) {
        Segment shortcut = {ring->items[kept - 1], ring->items[(i + 1) % ring->count]};
        if (segment_distance(shortcut, ring->items[i]) > 2 * GEOMETRY_GRID) {
            ring->items[kept++] = ring->items[i];
        }
    }
    ring->count = ring->count ? kept : 0;
}

static void add_ring(ShapeBuilder *builder, const GEOSGeometry *ring, bool is_outline) {
    Points points = ring_points(builder, ring, is_outline);
    if (builder->vertices == CORNERS_ONLY) {
        keep_corners(&points);
    }
    if (points.count >= 3) {
        for (size_t i = 0; i < points.count; i++) {
            LIST_PUSH(builder->edges,
                      (Segment){points.items[i], points.items[(i + 1) % points.count]});
        }
        LIST_PUSH(builder->ring_start, (int)builder->edges.count);
    }
    free(points.items);
}

Shape geometry_shape(Geos *geos, const GEOSGeometry *geometry, Point origin, Vertices vertices,
                     Pool *pool) {
    ShapeBuilder builder = {.geos = geos, .origin = origin, .vertices = vertices};
    LIST_PUSH(builder.ring_start, 0);
    Polygons polygons = {0};
    geometry_collect(geos, geometry, &polygons);
    for (size_t i = 0; i < polygons.count; i++) {
        const GEOSGeometry *polygon = polygons.items[i];
        add_ring(&builder, GEOSGetExteriorRing_r(geos->context, polygon), true);
        for (int hole = 0; hole < GEOSGetNumInteriorRings_r(geos->context, polygon); hole++) {
            add_ring(&builder, GEOSGetInteriorRingN_r(geos->context, polygon, hole), false);
        }
    }
    free(polygons.items);
    Shape shape = {.edges = pool_keep(pool, builder.edges.items),
                   .edge_count = (int)builder.edges.count,
                   .ring_start = pool_keep(pool, builder.ring_start.items),
                   .ring_count = (int)builder.ring_start.count - 1};
    shape_measure(&shape);
    return shape;
}
