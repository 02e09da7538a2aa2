#include "scenario/geometry/shapes.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "scenario/formats/words.h"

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
    if (!check_keys(section, map, SHAPE_TYPE.keys)) {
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
