// The types of keys that name a floor or lie on one. They store local coordinates.
#include "scenario/geometry/plane.h"
#include "scenario/geometry/shapes.h"

const Locator *floor_locator(Loader *loader, int floor) {
    if (!loader->locators[floor]) {
        Shape shape = geometry_shape(&loader->geos, loader->walkable[floor],
                                     loader->scenario->origin, EVERY_VERTEX, &loader->scratch);
        loader->locators[floor] = locator_new(shape, &loader->scratch);
    }
    return loader->locators[floor];
}

bool make_local(const Section *item, const Node *node, Point *point) {
    *point = geometry_local(*point, item->loader->scenario->origin);
    return fmax(fabs(point->x), fabs(point->y)) <= SCENARIO_MAX_EXTENT ||
           refuse(item, node, "%s is over %.0f m from the site; use the floors' coordinates",
                  describe_point(item->loader, *point), SCENARIO_MAX_EXTENT);
}

bool check_on_floor(const Section *item, const Node *node, const char *noun, int floor,
                    const TimedPath *path) {
    Loader *loader = item->loader;
    for (const Stop *stop = path->stops; stop < path->stops + path->count; stop++) {
        if (!locator_find(floor_locator(loader, floor), stop->point).inside) {
            return refuse(item, node,
                          "the %s %s is off floor '%s' or inside an obstacle; move it onto the "
                          "walkable area",
                          noun, describe_point(loader, stop->point), loader->floor_names[floor]);
        }
    }
    return true;
}

static bool read_local_point(const Section *section, const Key *key, const Node *node,
                             void *target) {
    (void)key;
    if (!read_point(section, node, target)) {
        return false;
    }
    echo_node(section, node);
    return make_local(section, node, target);
}

static bool read_floor(const Section *section, const Key *key, const Node *node, void *target) {
    const char *const *names = section->loader->floor_names;
    int *floor = target;
    *floor = 0;
    if (!node && names[1]) {
        return refuse_missing(section, key->name, names[0]);
    }
    if (node && !read_reference(section, node, "floor", names, floor)) {
        return false;
    }
    json_object_set_new(section->echo, key->name, json_string(names[*floor]));
    return true;
}

static bool read_segment(const Section *section, const Node *node, Segment *line) {
    if (node->kind != NODE_LIST || node->count != 2) {
        return refuse(section, node, "'%s' must be two points [[x0, y0], [x1, y1]], not %s",
                      node->key, describe(section, node));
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

static bool refuse_off_floor(const Section *section, const Node *node, int index, Segment extent) {
    Loader *loader = section->loader;
    const Floor *floor = &loader->scenario->floors[index];
    return refuse(section, node,
                  "the %s from %s to %s is off floor '%s' or inside an obstacle; move it onto the "
                  "walkable area, which lies between %s and %s",
                  node->key, describe_point(loader, extent.a), describe_point(loader, extent.b),
                  floor->name, describe_point(loader, floor->walkable.bounds.low),
                  describe_point(loader, floor->walkable.bounds.high));
}

static Segment line_beside(Segment line, int side) {
    return segment_shift(line, side * (SCENARIO_SNAP + GEOMETRY_GRID));
}

// This quick test accepts most lines without a pass over the floor's edges.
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

static bool check_line(const Section *section, const Node *node, int floor, const Segment *line) {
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
    return refuse_off_floor(section, node, floor, *line);
}

static bool read_line(const Section *section, const Key *key, const Node *node, void *target) {
    (void)key;
    int floor = 0;
    return read_segment(section, node, target) &&
           (!keys_find(section->keys, "floor") ||
            (read_key(section, "floor", &floor) && check_line(section, node, floor, target)));
}

static bool read_area(const Section *section, const Key *key, const Node *node, void *target) {
    (void)key;
    Shape *area = target;
    Loader *loader = section->loader;
    Geos *geos = &loader->geos;
    int floor = 0;
    const GEOSGeometry *drawn =
        read_key(section, "floor", &floor) ? read_geometry(section, node) : NULL;
    if (!drawn) {
        return false;
    }
    if (GEOSisEmpty_r(geos->context, drawn)) {
        return refuse(section, node, "the area is empty; " SHAPE_FORMS);
    }
    const GEOSGeometry *cut = ring_index_cut(geos, loader->ring_indexes.items[floor], drawn);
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
    return refuse_off_floor(section, node, floor,
                            (Segment){point_minus(box.low, origin), point_minus(box.high, origin)});
}

const KeyType FLOOR_TYPE = {
    .name = "floor's name", .schema = NAME_SCHEMA, .read = read_floor, .has_own_default = true};
const KeyType POINT_TYPE = {
    .name = "`[x, y]`", .schema = POINT_SCHEMA, .scaling = SCALE_ALL, .read = read_local_point};
const KeyType BOX_TYPE = {.name = "`[x0, y0, x1, y1]`",
                          .schema = TUPLE_SCHEMA(4, "{type: number}"),
                          .scaling = SCALE_ALL};
const KeyType LINE_TYPE = {
    .name = "line",
    .about = "A line is two points, `[[x0, y0], [x1, y1]]`. Within 0.02 m of a floor's outline it "
             "counts as lying on it. A line that is empty, off its floor or inside an obstacle is "
             "an error.",
    .schema = TUPLE_SCHEMA(2, POINT_SCHEMA),
    .scaling = SCALE_ALL,
    .read = read_line};

static const Key SHAPE_ROWS[] = {
    {"box", &BOX_TYPE, .about = "The shape is the box with these opposite corners."}, {0}};
static const Keys SHAPE_KEYS = {"in a shape", SHAPE_ROWS, .noun = "shape",
                                .rules = "{type: [object, array, string], required: [box], "
                                         "items: {anyOf: [" POINT_SCHEMA ", " SHAPE_SCHEMA "]}}"};
const KeyType SHAPE_TYPE = {
    .name = "shape",
    .about = "A shape is a box such as `{box: [0, 0, 30, 20]}`, a list of points such as "
             "`[[0, 0], [8, 0], [4, 5]]`, WKT text, a `.wkt` or `.geojson` file, or a list of any "
             "of these. It is the union of its polygons. An `area` is cut to its floor, and it is "
             "an error if nothing is left.",
    .schema = "{allOf: [" SHAPE_SCHEMA "]}",
    .scaling = SCALE_ALL,
    .keys = &SHAPE_KEYS,
    .read = read_area};
