// The floors, whose outlines also fix the origin of the local coordinates.
#include "scenario/geometry/plane.h"
#include "scenario/geometry/shapes.h"
#include "scenario/schema/units.h"
#include "scenario/sections/sections.h"

// m. A floor that is smaller in both directions was not drawn in metres.
#define SMALLEST_FLOOR 0.2

static const Key ROWS[] = {
    {NAME_KEY},
    {"walkable", &SHAPE_TYPE, REQUIRED("{box: [0, 0, 30, 20]}"),
     .about = "People can walk in this shape, whose outline and holes are walls."},
    {"obstacles", &SHAPE_TYPE, .rules = "{allOf: [{anyOf: [" SHAPE_SCHEMA ", {type: 'null'}]}]}",
     .about = "This shape is taken away from the floor, and its parts may overlap each other and "
              "the outline."},
    {NUMBER(Floor, elevation), RANGE(-1e4, 1e4, "m"), .fallback = "0",
     .about = "The floor lies at this height, which the trajectory records."},
    {"height", &SECTION_TYPE, .keys = &HEIGHT_KEYS, .rules = "{type: object}",
     .about = "Heights add hills and slopes to the floor's elevation."},
    {0}};
const Keys FLOOR_KEYS = {
    "in a floor", ROWS, .noun = "floor", .max_items = 10000,
    .about = "All floors use the same coordinates and may overlap in plan. Only links join them."};

static bool check_size(const Section *item, const Node *node, Box box) {
    double size = longer_side(box);
    const Loader *loader = item->loader;
    return size >= SMALLEST_FLOOR ||
           refuse(item, node, "the floor is only %.3g m across; %s", size,
                  loader->per_metre == 1 && loader->file_per_metre == 1
                      ? "is it in longitude and latitude? Its " MEND_DEGREES
                      : "check 'units' and 'file_units'");
}

static bool check_obstacles(const Section *item, const GEOSGeometry *obstacles,
                            const GEOSGeometry *outline) {
    Geos *geos = &item->loader->geos;
    Box drawn = geometry_bounds(geos, obstacles);
    Box floor = geometry_bounds(geos, outline);
    return boxes_overlap(drawn, floor) || check_obstacles_in_metres(item, drawn, floor);
}

static const GEOSGeometry *read_walkable(const Section *item) {
    Geos *geos = &item->loader->geos;
    const Node *node = require(item, "walkable");
    const GEOSGeometry *outline = node ? read_geometry(item, node) : NULL;
    if (!outline) {
        return NULL;
    }
    if (GEOSisEmpty_r(geos->context, outline)) {
        refuse(item, node, "'walkable' is empty; give it at least one polygon");
        return NULL;
    }
    json_object_set_new(item->echo, "obstacles", json_array());
    const Node *obstacles_node = node_find(item->node, "obstacles");
    const GEOSGeometry *obstacles = read_geometry(item, obstacles_node);
    if (!obstacles || !check_size(item, node, geometry_bounds(geos, outline))) {
        return NULL;
    }
    if (!GEOSisEmpty_r(geos->context, obstacles) && !check_obstacles(item, obstacles, outline)) {
        return NULL;
    }
    const GEOSGeometry *walkable = geometry_difference(geos, outline, obstacles);
    if (!walkable) {
        refuse(item, node, "cannot take the obstacles from the floor: %s", geos->error);
    } else if (GEOSisEmpty_r(geos->context, walkable)) {
        refuse(item, obstacles_node, "the obstacles cover the whole floor");
        return NULL;
    }
    return walkable;
}

// `own` is the box of the floor that has just joined the site.
static bool check_extent(const Section *item, Box site, Box own) {
    Loader *loader = item->loader;
    Point size = point_minus(site.high, site.low);
    if (longer_side(site) <= SCENARIO_MAX_EXTENT) {
        return true;
    }
    bool is_huge = longer_side(own) > SCENARIO_MAX_EXTENT / 2;
    return refuse(item, node_find(item->node, "walkable"),
                  "the site measures %.10g m by %.10g m, and the limit is %.0f m each way; %s",
                  size.x, size.y, SCENARIO_MAX_EXTENT,
                  is_huge && !loader->knows_units
                      ? ask_for_units(loader, size, MILLIMETRES)
                      : "check the units, and that all floors are in the same coordinates");
}

static bool finish_floor(const Section *item, const GEOSGeometry *walkable, Floor *floor) {
    Loader *loader = item->loader;
    floor->walkable = geometry_shape(&loader->geos, walkable, loader->scenario->origin,
                                     CORNERS_ONLY, loader->store);
    floor->wkt = geometry_wkt(&loader->geos, walkable, loader->store);
    return (floor->wkt && floor->walkable.area > 0) ||
           refuse(item, NULL, "the floor has no area to walk on");
}

bool read_floors(const Section *top) {
    Loader *loader = top->loader;
    Scenario *scenario = loader->scenario;
    const Section *items = open_list(top, "floors", &scenario->floor_count);
    int count = scenario->floor_count;
    if (!items || count == 0) {
        return refuse(top, node_find(top->node, "floors"),
                      "there is no floor; add, for example, "
                      "floors: [{walkable: {box: [0, 0, 30, 20]}}]");
    }
    scenario->floors = POOL_NEW(loader->store, Floor, count);
    loader->walkable = POOL_NEW(&loader->scratch, const GEOSGeometry *, count);
    loader->locators = POOL_NEW(&loader->scratch, Locator *, count);
    loader->floor_names = POOL_NEW(&loader->scratch, const char *, count + 1);
    Box site = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int i = 0; i < count; i++) {
        Floor *floor = &scenario->floors[i];
        *floor = (Floor){.name = items[i].name, .source = items[i].source};
        loader->floor_names[i] = floor->name;
        if (!read_keys(&items[i], floor)) {
            return false;
        }
        loader->walkable[i] = read_walkable(&items[i]);
        if (!loader->walkable[i]) {
            return false;
        }
        // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
        LIST_PUSH(loader->ring_indexes, ring_index_new(&loader->geos, loader->walkable[i]));
        Box own = geometry_bounds(&loader->geos, loader->walkable[i]);
        site = box_join(site, own);
        if (!check_extent(&items[i], site, own)) {
            return false;
        }
    }
    scenario->origin = (Point){floor((site.low.x + site.high.x) / 2 + 0.5),
                               floor((site.low.y + site.high.y) / 2 + 0.5)};
    for (int i = 0; i < count; i++) {
        if (!finish_floor(&items[i], loader->walkable[i], &scenario->floors[i]) ||
            !read_heights(&items[i], &scenario->floors[i])) {
            return false;
        }
    }
    return true;
}
