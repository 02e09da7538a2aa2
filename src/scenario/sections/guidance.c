// The keys of `guidance`.
#include <string.h>

#include "scenario/formats/table.h"
#include "scenario/geometry/plane.h"
#include "scenario/geometry/shapes.h"
#include "scenario/sections/sections.h"

enum { KINDS = GUIDE_FLOW + 1, FLOW_X = 2, FLOW_Y };

static const char *const KIND_KEYS[KINDS] = {"stroke", "lanes", "vortex", "uniform", "flow"};

static const Range SHARE = {-1.000001, 1.000001, "", false};
static const TableForm FLOW_FORM = {{"x", "y", "dx", "dy"},
                                    {{&TABLE_PLACE, THOUSANDS_AS_X, true, 0},
                                     {&TABLE_PLACE, THOUSANDS_AS_Y, true, 0},
                                     {&SHARE, THOUSANDS_NEVER, true, 0},
                                     {&SHARE, THOUSANDS_NEVER, true, 0}},
                                    "add rows of x, y, dx and dy, or remove the guide"};

// NULL on an error.
static const Node *find_kind(const Section *item, Guide *guide) {
    const Node *found = NULL;
    for (int kind = 0; kind < KINDS; kind++) {
        const Node *node = node_find(item->node, KIND_KEYS[kind]);
        if (node && found) {
            refuse(item, node, "it has both '%s' and '%s'; make a guide of each", found->key,
                   node->key);
            return NULL;
        }
        found = node ? node : found;
        guide->kind = node ? (GuideKind)kind : guide->kind;
    }
    if (!found) {
        refuse(item, NULL,
               "it needs one of stroke, lanes, vortex, uniform and flow, as in stroke: [[0, 0], "
               "[9, 2]]");
    }
    return found;
}

static bool add_point(const Section *item, const Node *node, Guide *guide) {
    Point *point = guide->points + guide->count;
    if (!read_point(item, node, point) || !make_local(item, node, point)) {
        return false;
    }
    guide->count += guide->count == 0 || segment_length((Segment){point[-1], *point}) > 1e-6;
    return true;
}

static bool read_points(const Section *item, const Node *node, Guide *guide) {
    guide->points = POOL_NEW(item->loader->store, Point, node->count + 1);
    if (guide->kind == GUIDE_VORTEX) {
        return add_point(item, node, guide);
    }
    FOR_CHILDREN(child, node) {
        if (!add_point(item, child, guide)) {
            return false;
        }
    }
    bool is_stroke = guide->kind == GUIDE_STROKE;
    return (node->kind == NODE_LIST && (is_stroke ? guide->count >= 2 : guide->count == 2)) ||
           refuse(item, node,
                  "'%s' needs %s different points, in the direction of walking: [[0, 0], [9, 2]]",
                  node->key, is_stroke ? "two or more" : "two");
}

static bool read_direction(const Section *item, const Node *node, Guide *guide) {
    double way[2] = {0};
    if (!read_numbers(item, node, "a direction [east, north]", (Range){-1e8, 1e8, "", false}, 2,
                      way)) {
        return false;
    }
    double size = sqrt(way[0] * way[0] + way[1] * way[1]);
    guide->vectors = POOL_NEW(item->loader->store, Point, 1);
    *guide->vectors = (Point){way[0] / size, way[1] / size};
    return size > 0 || refuse(item, node, "[0, 0] is no direction; east is [1, 0]");
}

typedef struct {
    Point origin;
    LIST(Point) points, vectors;
} Flow;

static bool take_flow(const double *cells, SourceLine source, void *context) {
    (void)source;
    Flow *flow = context;
    Point vector = {cells[FLOW_X], cells[FLOW_Y]};
    double size = fmax(sqrt(point_dot(vector, vector)), 1);
    LIST_PUSH(flow->points, geometry_local((Point){cells[TABLE_X], cells[TABLE_Y]}, flow->origin));
    LIST_PUSH(flow->vectors, (Point){vector.x / size, vector.y / size});
    return true;
}

static Point *keep_points(Pool *store, const Point *points, size_t count) {
    return memcpy(POOL_NEW(store, Point, count), points, count * sizeof(Point));
}

static bool read_flow(const Section *item, const Node *node, Guide *guide) {
    if (!node->text) {
        return refuse(item, node,
                      "'flow' must be a CSV file with the columns x, y, dx and dy, not %s",
                      describe(item, node));
    }
    Loader *loader = item->loader;
    const char *path = claim_file(loader, node);
    Flow flow = {.origin = loader->scenario->origin};
    bool read =
        path && read_table(loader, &FLOW_FORM, path, node->source, guide->floor, take_flow, &flow);
    if (read) {
        guide->count = (int)flow.points.count;
        guide->points = keep_points(loader->store, flow.points.items, flow.points.count);
        guide->vectors = keep_points(loader->store, flow.vectors.items, flow.vectors.count);
    }
    free(flow.points.items);
    free(flow.vectors.items);
    return read;
}

static bool applies(const Section *item, const char *key, bool does, GuideKind kind) {
    const Node *node = node_find(item->node, key);
    return does || !node ||
           refuse(item, node, "'%s' means nothing with '%s'; remove it", key, KIND_KEYS[kind]);
}

static bool read_form(const Section *item, Guide *guide) {
    GuideKind kind = guide->kind;
    bool has_width = kind != GUIDE_UNIFORM;
    bool has_decay = has_width && kind != GUIDE_FLOW;
    return applies(item, "width", has_width, kind) && applies(item, "decay", has_decay, kind) &&
           applies(item, "clockwise", kind == GUIDE_VORTEX, kind) &&
           (!has_width || read_key(item, "width", &guide->width)) &&
           (!has_decay || read_key(item, "decay", &guide->decay)) &&
           (kind != GUIDE_VORTEX || read_key(item, "clockwise", &guide->clockwise));
}

static bool name_group(const Section *item, const Node *node, Guide *guide) {
    const Scenario *scenario = item->loader->scenario;
    const char *const *names = item->loader->group_names;
    int g = 0;
    if (!read_reference(item, node, "group", names, &g)) {
        return false;
    }
    guide->guides_group[g] = true;
    json_array_append_new(json_object_get(item->echo, "groups"), json_string(names[g]));
    return scenario->groups[g].needs_route || scenario->groups[g].count == 0 ||
           refuse(item, node,
                  "everyone in '%s' has a goal of their own, and guidance is for routes; give the "
                  "group exits or one goal",
                  names[g]);
}

static bool read_guided_groups(const Section *item, const Key *key, const Node *node,
                               void *target) {
    Guide *guide = target;
    json_object_set_new(item->echo, key->name, json_array());
    if (node->kind != NODE_LIST || node->count == 0) {
        return name_group(item, node, guide);
    }
    FOR_CHILDREN(child, node) {
        if (!name_group(item, child, guide)) {
            return false;
        }
    }
    return true;
}

static bool check_times(const Section *item, const Guide *guide) {
    return guide->end > guide->begin ||
           refuse(item, node_find(item->node, "end"), "it ends at %g s, and must begin before that",
                  guide->end);
}

static bool find_bounds(const Section *item, const Node *node, Guide *guide) {
    const Shape *within = guide->area.edge_count > 0
                              ? &guide->area
                              : &item->loader->scenario->floors[guide->floor].walkable;
    guide->bounds = within->bounds;
    if (guide->kind == GUIDE_UNIFORM || guide->kind == GUIDE_LANES) {
        return true;
    }
    Point reach = {guide->width / 2, guide->width / 2};
    for (int i = 0; i < guide->count; i++) {
        Box round = {point_minus(guide->points[i], reach), point_plus(guide->points[i], reach)};
        guide->bounds = i == 0 ? round : box_join(guide->bounds, round);
    }
    return boxes_overlap(guide->bounds, within->bounds) ||
           refuse(item, node, "the %s lies off its %s; use the floors' coordinates", node->key,
                  within == &guide->area ? "area" : "floor");
}

static bool is_vortex(const Section *item) {
    return has_key(item, "vortex");
}

static bool is_flow(const Section *item) {
    return has_key(item, "flow");
}

static const Condition FOR_VORTEX = {"for a `vortex`", is_vortex};
static const Condition FOR_FLOW = {"for a `flow`", is_flow};

static const KeyType STROKE_TYPE = {.name = "two or more points",
                                    .schema = "{type: array, minItems: 2, items: " POINT_SCHEMA "}",
                                    .scaling = SCALE_ALL};
static const KeyType LANES_TYPE = {
    .name = "two points", .schema = TUPLE_SCHEMA(2, POINT_SCHEMA), .scaling = SCALE_ALL};
static const KeyType DIRECTION_TYPE = {.name = "`[east, north]`", .schema = POINT_SCHEMA};
static const KeyType FILE_TYPE = {.name = "CSV file", .schema = "{type: string}"};
static const KeyType GROUPS_TYPE = {
    .name = "groups' names",
    .schema = "{type: [array, string, number], minItems: 1, items: " NAME_SCHEMA "}"};

static const Key ROWS[] = {
    {NAME_KEY},
    {FLOOR_KEY(Guide)},
    {"stroke", &STROKE_TYPE,
     .about = "The guide leads along the nearest part of this polyline, even through walls."},
    {"lanes", &LANES_TYPE,
     .about =
         "One lane leads through these points, and the lanes beside it lead each way by turns."},
    {"vortex", &POINT_TYPE, .about = "The guide leads round this centre."},
    {"uniform", &DIRECTION_TYPE, .about = "The guide leads this way everywhere."},
    {"flow", &FILE_TYPE,
     .about = "The guide leads as the nearby rows of `x`, `y`, `dx` and `dy` do, where a vector of "
              "length 1 has the full strength."},
    {"width", &NUMBER_TYPE, RANGE(0.25, 1e4, "m"), .fallback = "2",
     .unless = {{&FOR_VORTEX, "20"}, {&FOR_FLOW, "1"}},
     .about =
         "The stroke, each lane, the vortex or the disc that a row of a flow covers is this wide."},
    {"decay", &NUMBER_TYPE, RANGE(0, 1, ""), .fallback = "0",
     .about = "A stroke, a lane or a vortex loses this share of its strength from its middle to "
              "its edge."},
    {"clockwise", &FLAG_TYPE, .fallback = "false",
     .about = "A vortex leads clockwise instead of anticlockwise."},
    // At 1, the way against the guide would be shut, and some places would have no route.
    {NUMBER(Guide, strength), RANGE(0, 0.95, ""), .fallback = "0.7",
     .about = "A metre along the guide costs 1 ÷ (1 + strength), and a metre against it 1 ÷ (1 − "
              "strength)."},
    {NUMBER(Guide, weight), RANGE(0.001, 1000, ""), .fallback = "1",
     .about = "Where guides overlap, their mean is taken by this weight."},
    {SHAPE(Guide, area), .default_note = "the whole floor",
     .about = "The guide acts only in this area."},
    {"groups", &GROUPS_TYPE, .read = read_guided_groups, .default_note = "all",
     .about = "Only these groups follow the guide."},
    {NUMBER(Guide, begin), MOMENT_RANGE, .fallback = "0",
     .about = "The guide acts from this time on."},
    {NUMBER(Guide, end), MOMENT_RANGE, .default_note = "never",
     .about = "The guide stops acting at this time."},
    {0}};
const Keys GUIDE_KEYS = {
    "in guidance", ROWS, .noun = "guide",
    .about = "A guide has one of `stroke`, `lanes`, `vortex`, `uniform` and `flow`.",
    .rules = "{oneOf: [{required: [stroke]}, {required: [lanes]}, {required: [vortex]}, {required: "
             "[uniform]}, {required: [flow]}]}"};

static bool read_guide(const Section *item, Guide *guide) {
    int groups = item->loader->scenario->group_count;
    *guide = (Guide){.end = INFINITY, .guides_group = POOL_NEW(item->loader->store, bool, groups)};
    memset(guide->guides_group, !has_key(item, "groups"), groups);
    const Node *node = find_kind(item, guide);
    if (!node || !read_key(item, "floor", &guide->floor)) {
        return false;
    }
    echo_node(item, node);
    bool read = guide->kind == GUIDE_FLOW      ? read_flow(item, node, guide)
                : guide->kind == GUIDE_UNIFORM ? read_direction(item, node, guide)
                                               : read_points(item, node, guide);
    return read && read_form(item, guide) && read_keys(item, guide) && check_times(item, guide) &&
           find_bounds(item, node, guide);
}

bool read_guidance(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    Guidance *guidance = &scenario->guidance;
    const Section *items = open_list(top, "guidance", &guidance->count);
    guidance->guides = POOL_NEW(scenario->store, Guide, guidance->count);
    bool read =
        items && spend(top->loader, BUDGET_CHOICES, (double)guidance->count * scenario->group_count,
                       guidance->count ? items->source : top->source);
    for (int i = 0; read && i < guidance->count; i++) {
        read = read_guide(items + i, guidance->guides + i);
    }
    return read;
}
