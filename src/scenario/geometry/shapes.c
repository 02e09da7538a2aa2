#include "scenario/geometry/shapes.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "scenario/formats/words.h"
#include "scenario/geometry/plane.h"
#include "scenario/sections/people.h"

static const Range COORDINATE = {-GEOMETRY_MAX_COORDINATE, GEOMETRY_MAX_COORDINATE, " m", false};

bool read_point(const Section *section, const Node *node, Point *point) {
    double xy[2] = {0};
    bool read = read_numbers(section, node, "a point [x, y]", COORDINATE, 2, xy);
    *point = (Point){xy[0], xy[1]};
    return read;
}

bool refuse_shape(const ShapeReader *reader, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char cause[ERROR_MESSAGE_SIZE];
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return refuse(reader->section, &(Node){.source = reader->source}, "%s%s",
                  reader->feature ? pool_format(&reader->section->loader->scratch,
                                                "feature %zu: ", reader->feature)
                                  : "",
                  cause);
}

static bool check_polygon(const ShapeReader *reader, const GEOSGeometry *polygon) {
    Geos *geos = &reader->section->loader->geos;
    Box box = geometry_bounds(geos, polygon);
    double farthest = fmax(fmax(-box.low.x, -box.low.y), fmax(box.high.x, box.high.y));
    if (farthest > GEOMETRY_MAX_COORDINATE) {
        return refuse_shape(reader,
                            "a coordinate of size %g is beyond the limit of %g m; if the plan is "
                            "in millimetres, add 'units: mm'",
                            farthest, GEOMETRY_MAX_COORDINATE);
    }
    char *reason = NULL;
    GEOSGeometry *where = NULL;
    if (GEOSisValidDetail_r(geos->context, polygon, 0, &reason, &where) == 1) {
        return true;
    }
    Point place = box.low;
    if (where) {
        GEOSGeomGetX_r(geos->context, where, &place.x);
        GEOSGeomGetY_r(geos->context, where, &place.y);
        GEOSGeom_destroy_r(geos->context, where);
    }
    refuse_shape(reader,
                 "the polygon is not valid: %s at (%.11g, %.11g); an outline must enclose an area "
                 "without crossing itself, and holes that cross it or each other belong under "
                 "'obstacles'",
                 reason ? reason : geos->error, place.x, place.y);
    GEOSFree_r(geos->context, reason);
    return false;
}

bool add_geometry(ShapeReader *reader, const GEOSGeometry *geometry) {
    Geos *geos = &reader->section->loader->geos;
    if (!geometry) {
        return refuse_shape(reader, "cannot make a polygon of this: %s", geos->error);
    }
    size_t first = reader->polygons.count;
    const GEOSGeometry *stray = geometry_collect(geos, geometry, &reader->polygons);
    if (stray) {
        Point place = geometry_bounds(geos, stray).low;
        return refuse_shape(reader,
                            "the line or point near (%.11g, %.11g) has no area; a shape is made "
                            "of polygons, so draw a wall with its thickness",
                            place.x, place.y);
    }
    for (size_t i = first; i < reader->polygons.count; i++) {
        if (!check_polygon(reader, reader->polygons.items[i])) {
            return false;
        }
    }
    return true;
}

bool add_rings(ShapeReader *reader, Points *rings, int ring_count) {
    for (Points *ring = rings; ring < rings + ring_count; ring++) {
        if (ring->count > 0) {
            Point first = ring->items[0];
            Point last = ring->items[ring->count - 1];
            if (first.x != last.x || first.y != last.y) {
                LIST_PUSH(*ring, first);
            }
        }
        if (ring->count < 4) {
            return refuse_shape(reader, "a polygon needs at least three different points");
        }
        if (!spend(reader->section->loader, BUDGET_CORNERS, (double)ring->count - 1,
                   reader->source)) {
            return false;
        }
    }
    Geos *geos = &reader->section->loader->geos;
    return add_geometry(reader, geometry_from_rings(geos, rings, ring_count));
}

static bool add_box(ShapeReader *reader, const Node *map) {
    const Section *section = reader->section;
    const Node *box = node_find(map, "box");
    double c[4] = {0};
    if (!keys_check(map, &SHAPE_KEYS, &section->loader->scratch, section->loader->error)) {
        return false;
    }
    if (!box) {
        return refuse_shape(reader, "the shape is empty; " SHAPE_FORMS);
    }
    if (!read_numbers(section, box, "a box [x0, y0, x1, y1]", COORDINATE, 4, c)) {
        return false;
    }
    if (c[0] == c[2] || c[1] == c[3]) {
        return refuse(section, box, "the box is empty; give two opposite corners [x0, y0, x1, y1]");
    }
    Point corners[] = {{c[0], c[1]}, {c[2], c[1]}, {c[2], c[3]}, {c[0], c[3]}, {c[0], c[1]}};
    Points ring = {corners, 5, 5};
    return spend(section->loader, BUDGET_CORNERS, 4, reader->source) &&
           add_geometry(reader, geometry_from_rings(&section->loader->geos, &ring, 1));
}

static bool add_points(ShapeReader *reader, const Node *list) {
    Points ring = {0};
    bool read = true;
    for (const Node *item = list->first; read && item; item = item->next) {
        Point point;
        read = read_point(reader->section, item, &point);
        LIST_PUSH(ring, point);
    }
    read = read && add_rings(reader, &ring, 1);
    free(ring.items);
    return read;
}

// A list of points, unlike a list of shapes, has numbers two levels down.
static bool is_point(const Node *node) {
    double number = 0;
    for (const Node *item = node && node->kind == NODE_LIST ? node->first : NULL; item;
         item = item->next) {
        if (item->text && parse_number(item->text, &number)) {
            return true;
        }
    }
    return false;
}

static bool add_node(ShapeReader *reader, const Node *node) {
    reader->source = node->source;
    if (node->kind == NODE_MAP) {
        return add_box(reader, node);
    }
    if (node->kind == NODE_TEXT) {
        return add_shape_text(reader, node);
    }
    if (is_point(node->first)) {
        return add_points(reader, node);
    }
    FOR_CHILDREN(item, node) {
        if (!add_node(reader, item)) {
            return false;
        }
    }
    return true;
}

const GEOSGeometry *read_geometry(const Section *section, const Node *node) {
    Geos *geos = &section->loader->geos;
    ShapeReader reader = {.section = section,
                          .is_outline = node && strcmp(node->key, "walkable") == 0};
    const GEOSGeometry *geometry = NULL;
    if (!node || add_node(&reader, node)) {
        geometry = geometry_union(geos, &reader.polygons);
        if (!geometry) {
            refuse(section, node, "cannot join the parts of the shape: %s", geos->error);
        } else if (node) {
            echo_node(section, node);
        }
    }
    free(reader.polygons.items);
    return geometry;
}

bool read_floor_key(const Section *section, int *floor) {
    const char *const *names = section->loader->floor_names;
    *floor = 0;
    if (names[1] || node_find(section->node, "floor")) {
        const Node *node = require(section, "floor", names[0]);
        if (!node || !read_reference(section, node, "floor", names, floor)) {
            return false;
        }
    }
    json_object_set_new(section->echo, "floor", json_string(names[*floor]));
    return true;
}

bool read_line(const Section *section, Segment *line) {
    const Node *node = require(section, "line", "[[0, 9], [0, 11]]");
    if (!node) {
        return false;
    }
    if (node->kind != NODE_LIST || node->count != 2) {
        return refuse(section, node, "'line' must be two points [[x0, y0], [x1, y1]], not %s",
                      describe(section, node));
    }
    Point a;
    Point b;
    if (!read_point(section, node->first, &a) || !read_point(section, node->last, &b)) {
        return false;
    }
    Point origin = section->loader->scenario->origin;
    *line = (Segment){geometry_local(a, origin), geometry_local(b, origin)};
    if (segment_length(*line) <= SCENARIO_SNAP) {
        return refuse(section, node, "the line at %s is empty; its ends must be over %g m apart",
                      describe_point(section->loader, line->a), SCENARIO_SNAP);
    }
    echo_node(section, node);
    return true;
}

static bool refuse_off_floor(const Section *section, const char *key, int index, Segment extent) {
    Loader *loader = section->loader;
    const Floor *floor = &loader->scenario->floors[index];
    return refuse(section, node_find(section->node, key),
                  "the %s from %s to %s is off floor '%s' or inside an obstacle; move it onto the "
                  "walkable area, which lies between %s and %s",
                  key, describe_point(loader, extent.a), describe_point(loader, extent.b),
                  floor->name, describe_point(loader, floor->walkable.bounds.low),
                  describe_point(loader, floor->walkable.bounds.high));
}

static Segment line_beside(Segment line, int side) {
    return segment_shift(line, side * (SCENARIO_SNAP + GEOMETRY_GRID));
}

// True of most lines, and found without a pass over the floor's edges.
static bool has_middle_on_floor(const Locator *locator, Segment line) {
    for (int side = -1; side <= 1; side++) {
        Segment beside = line_beside(line, side);
        Location middle =
            locator_find(locator, point_along(beside.a, point_minus(beside.b, beside.a), 0.5));
        if (middle.inside && middle.clearance > 0.75 * SCENARIO_SNAP) {
            return true;
        }
    }
    return false;
}

bool read_line_on_floor(const Section *section, int floor, Segment *line) {
    if (!read_line(section, line)) {
        return false;
    }
    if (has_middle_on_floor(floor_locator(section->loader, floor), *line)) {
        return true;
    }
    const Shape *walkable = &section->loader->scenario->floors[floor].walkable;
    for (int side = -1; side <= 1; side++) {
        Spans spans = shape_spans(walkable, line_beside(*line, side));
        double length = spans_length(&spans, (Span){0, INFINITY});
        free(spans.items);
        if (length > SCENARIO_SNAP) {
            return true;
        }
    }
    return refuse_off_floor(section, "line", floor, *line);
}

bool read_area_on_floor(const Section *section, int floor, Shape *area) {
    Loader *loader = section->loader;
    Geos *geos = &loader->geos;
    const Node *node = require(section, "area", "{box: [0, 0, 5, 5]}");
    const GEOSGeometry *drawn = node ? read_geometry(section, node) : NULL;
    if (!drawn) {
        return false;
    }
    if (GEOSisEmpty_r(geos->context, drawn)) {
        return refuse(section, node, "the area is empty; " SHAPE_FORMS);
    }
    const GEOSGeometry *cut = geometry_intersection(geos, drawn, loader->walkable[floor]);
    if (!cut) {
        return refuse(section, node, "cannot cut the area to its floor: %s", geos->error);
    }
    Point origin = loader->scenario->origin;
    *area = geometry_shape(geos, cut, origin, CORNERS_ONLY, loader->store);
    const double least_area = SCENARIO_SNAP * SCENARIO_SNAP;
    if (area->area >= least_area) {
        return spend(loader, BUDGET_CORNERS, area->edge_count, node->source);
    }
    double drawn_area = 0;
    GEOSArea_r(geos->context, drawn, &drawn_area);
    if (drawn_area < least_area) {
        return refuse(section, node, "the area is all but empty (%g m²); coordinates are in metres",
                      drawn_area);
    }
    Box box = geometry_bounds(geos, drawn);
    return refuse_off_floor(section, "area", floor,
                            (Segment){point_minus(box.low, origin), point_minus(box.high, origin)});
}
