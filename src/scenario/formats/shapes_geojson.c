// Jansson parses GeoJSON, and the polygons are picked out of its tree here. The GeoJSON reader of
// GEOS 3.11 refuses heights, features without a geometry, open rings and types in capitals, and it
// crashes on an empty position. Preparing a file for it would take this same walk.
#include <string.h>
#include <strings.h>

#include "scenario/formats/text.h"
#include "scenario/geometry/shapes.h"

enum { MAX_DEPTH = 32 };

static bool refuse_member(const ShapeReader *reader, const char *member) {
    return refuse_shape(reader, "not valid GeoJSON: '%s' is missing or has the wrong form", member);
}

static bool read_ring(const ShapeReader *reader, const json_t *positions, Points *ring) {
    for (size_t i = 0; i < json_array_size(positions); i++) {
        const json_t *position = json_array_get(positions, i);
        const json_t *x = json_array_get(position, 0);
        const json_t *y = json_array_get(position, 1);
        if (!json_is_number(x) || !json_is_number(y) || json_array_size(position) > 4) {
            return refuse_shape(reader, "not valid GeoJSON: a polygon's 'coordinates' must be "
                                        "rings of numbers, [[[x, y], ...]]");
        }
        LIST_PUSH(*ring, (Point){json_number_value(x) / reader->per_metre,
                                 json_number_value(y) / reader->per_metre});
    }
    return true;
}

static bool add_polygon(ShapeReader *reader, const json_t *coordinates) {
    if (!json_is_array(coordinates)) {
        return refuse_member(reader, "coordinates");
    }
    size_t count = json_array_size(coordinates);
    Points *rings = NEW(Points, count);
    bool added = true;
    for (size_t i = 0; added && i < count; i++) {
        added = read_ring(reader, json_array_get(coordinates, i), &rings[i]);
    }
    added = added && (count == 0 || add_rings(reader, rings, (int)count));
    for (size_t i = 0; i < count; i++) {
        free(rings[i].items);
    }
    free(rings);
    return added;
}

static bool add_object(ShapeReader *reader, const json_t *object, int depth);

static bool add_members(ShapeReader *reader, const json_t *object, const char *member, int depth) {
    const json_t *items = json_object_get(object, member);
    if (!json_is_array(items)) {
        return refuse_member(reader, member);
    }
    bool are_polygons = strcmp(member, "coordinates") == 0;
    bool are_features = strcmp(member, "features") == 0;
    for (size_t i = 0; i < json_array_size(items); i++) {
        reader->feature = are_features ? i + 1 : reader->feature;
        const json_t *item = json_array_get(items, i);
        if (!(are_polygons ? add_polygon(reader, item) : add_object(reader, item, depth + 1))) {
            return false;
        }
    }
    return true;
}

static bool add_object(ShapeReader *reader, const json_t *object, int depth) {
    const char *type = json_string_value(json_object_get(object, "type"));
    if (!type) {
        return refuse_member(reader, "type");
    }
    if (depth > MAX_DEPTH) {
        return refuse_shape(reader, "collections are nested more than %d deep, which is the limit",
                            MAX_DEPTH);
    }
    if (strcasecmp(type, "Polygon") == 0) {
        return add_polygon(reader, json_object_get(object, "coordinates"));
    }
    if (strcasecmp(type, "Feature") == 0) {
        const json_t *geometry = json_object_get(object, "geometry");
        return geometry ? json_is_null(geometry) || add_object(reader, geometry, depth + 1)
                        : refuse_member(reader, "geometry");
    }
    const char *member = strcasecmp(type, "MultiPolygon") == 0         ? "coordinates"
                         : strcasecmp(type, "FeatureCollection") == 0  ? "features"
                         : strcasecmp(type, "GeometryCollection") == 0 ? "geometries"
                                                                       : NULL;
    if (!member) {
        return refuse_shape(
            reader,
            "cannot use the GeoJSON type '%.40s'; a shape is made of Polygon, MultiPolygon, "
            "Feature and their collections, so draw a wall with its thickness",
            type);
    }
    return add_members(reader, object, member, depth);
}

bool add_geojson(ShapeReader *reader, const char *text) {
    json_error_t error;
    size_t flags = JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL;
    json_t *root = json_loads(text, flags, &error);
    if (!root) {
        reader->source.line = error.line;
        // In Shift JIS and Big5, a letter may end in the byte of a backslash.
        bool has_code_page = strstr(error.text, REPLACEMENT_CHARACTER);
        return refuse_shape(reader, "not valid JSON: %s%s", error.text,
                            has_code_page ? "; the file is in a code page, so save it as UTF-8"
                                          : "");
    }
    reader->source.line = 0; // Jansson keeps no lines
    const char *crs = "";
    json_unpack(root, "{s{s{ss}}}", "crs", "properties", "name", &crs);
    reader->crs = crs_code(crs);
    bool added = add_object(reader, root, 0);
    reader->feature = 0;
    json_decref(root);
    return added;
}
