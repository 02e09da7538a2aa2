#include "scenario/geometry/ring_index.h"

#define MARGIN 1e-3 // m, far more than an overlay moves a corner

typedef struct {
    const GEOSGeometry *geometry;
    bool is_outline;
} Ring;

struct RingIndex {
    LIST(Ring) rings; // each outline is followed by its holes
    GEOSSTRtree *tree;
};

typedef struct {
    const Ring *rings;
    LIST(int) numbers;
} Hits;

RingIndex *ring_index_new(Geos *geos, const GEOSGeometry *floor) {
    enum { NODE_CAPACITY = 10 };
    GEOSContextHandle_t context = geos->context;
    RingIndex *index = NEW(RingIndex, 1);
    Polygons polygons = {0};
    geometry_collect(geos, floor, &polygons);
    for (size_t p = 0; p < polygons.count; p++) {
        const GEOSGeometry *polygon = polygons.items[p];
        LIST_PUSH(index->rings, (Ring){GEOSGetExteriorRing_r(context, polygon), true});
        for (int hole = 0; hole < GEOSGetNumInteriorRings_r(context, polygon); hole++) {
            LIST_PUSH(index->rings, (Ring){GEOSGetInteriorRingN_r(context, polygon, hole), false});
        }
    }
    free(polygons.items);
    index->tree = GEOSSTRtree_create_r(context, NODE_CAPACITY);
    for (size_t r = 0; r < index->rings.count; r++) {
        GEOSSTRtree_insert_r(context, index->tree, index->rings.items[r].geometry,
                             index->rings.items + r);
    }
    return index;
}

void ring_index_free(Geos *geos, RingIndex *index) {
    GEOSSTRtree_destroy_r(geos->context, index->tree);
    free(index->rings.items);
    free(index);
}

static void add_hit(void *ring, void *list) {
    Hits *hits = list;
    LIST_PUSH(hits->numbers, (int)((const Ring *)ring - hits->rings));
}

static int by_number(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

// Returns the rings whose boxes touch the area's, in their order. A hole's box lies in its
// outline's, so no hole comes without its outline.
static Hits rings_near(Geos *geos, const RingIndex *index, const GEOSGeometry *area) {
    Box box = geometry_bounds(geos, area);
    GEOSGeometry *around =
        GEOSGeom_createRectangle_r(geos->context, box.low.x - MARGIN, box.low.y - MARGIN,
                                   box.high.x + MARGIN, box.high.y + MARGIN);
    Hits hits = {.rings = index->rings.items};
    LIST_RESERVE(hits.numbers, 1);
    GEOSSTRtree_query_r(geos->context, index->tree, around, add_hit, &hits);
    GEOSGeom_destroy_r(geos->context, around);
    qsort(hits.numbers.items, hits.numbers.count, sizeof(int), by_number);
    return hits;
}

static GEOSGeometry *polygons_of(GEOSContextHandle_t context, const Hits *hits) {
    size_t count = hits->numbers.count;
    GEOSGeometry **rings = NEW(GEOSGeometry *, count);
    GEOSGeometry **polygons = NEW(GEOSGeometry *, count);
    unsigned polygon_count = 0;
    for (size_t r = 0, outline = 0; r < count; r++) {
        rings[r] = GEOSGeom_clone_r(context, hits->rings[hits->numbers.items[r]].geometry);
        if (r + 1 == count || hits->rings[hits->numbers.items[r + 1]].is_outline) {
            polygons[polygon_count++] = GEOSGeom_createPolygon_r(
                context, rings[outline], rings + outline + 1, (unsigned)(r - outline));
            outline = r + 1;
        }
    }
    GEOSGeometry *all =
        GEOSGeom_createCollection_r(context, GEOS_MULTIPOLYGON, polygons, polygon_count);
    free(polygons);
    free(rings);
    return all;
}

const GEOSGeometry *ring_index_cut(Geos *geos, const RingIndex *index, const GEOSGeometry *area) {
    Hits hits = rings_near(geos, index, area);
    GEOSGeometry *near = polygons_of(geos->context, &hits);
    const GEOSGeometry *cut = geometry_intersection(geos, area, near);
    GEOSGeom_destroy_r(geos->context, near);
    free(hits.numbers.items);
    return cut;
}
