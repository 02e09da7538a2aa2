// Reads the sources of guidance.
#include <string.h>

#include "scenario/formats/table.h"
#include "scenario/geometry/plane.h"
#include "scenario/geometry/shapes.h"

// At 1, the way against the guidance would be shut, and some places would have no route.
#define MAX_STRENGTH 0.95

enum { KINDS = GUIDE_FLOW + 1, FLOW_X = 2, FLOW_Y };

static const char *const KIND_KEYS[KINDS] = {"stroke", "lanes", "vortex", "uniform", "flow"};
static const double WIDTHS[KINDS] = {
    [GUIDE_STROKE] = 2, [GUIDE_LANES] = 2, [GUIDE_VORTEX] = 20, [GUIDE_FLOW] = 1};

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
    guide->width = WIDTHS[kind];
    return applies(item, "width", has_width, kind) && applies(item, "decay", has_decay, kind) &&
           applies(item, "clockwise", kind == GUIDE_VORTEX, kind) &&
           (!has_width ||
            read_number(item, "width", (Range){0.25, 1e4, " m", false}, &guide->width)) &&
           (!has_decay || read_number(item, "decay", (Range){0, 1, "", false}, &guide->decay)) &&
           (kind != GUIDE_VORTEX || read_flag(item, "clockwise", &guide->clockwise));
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

static bool read_audience(const Section *item, Guide *guide) {
    int count = item->loader->scenario->group_count;
    guide->guides_group = POOL_NEW(item->loader->store, bool, count);
    const Node *node = node_find(item->node, "groups");
    if (!node) {
        memset(guide->guides_group, true, count);
        return true;
    }
    json_object_set_new(item->echo, "groups", json_array());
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

static bool read_times(const Section *item, Guide *guide) {
    const Range time = {0, 1e6, " s", false};
    const Node *end = node_find(item->node, "end");
    return read_number(item, "begin", time, &guide->begin) &&
           (!end || read_number(item, "end", time, &guide->end)) &&
           (guide->end > guide->begin ||
            refuse(item, end, "it ends at %g s, and must begin before that", guide->end));
}

static bool settle_bounds(const Section *item, const Node *node, Guide *guide) {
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

static bool read_guide(const Section *item, Guide *guide) {
    *guide = (Guide){.end = INFINITY, .strength = 0.7, .weight = 1};
    const Node *node = find_kind(item, guide);
    if (!node || !read_floor_key(item, &guide->floor)) {
        return false;
    }
    echo_node(item, node);
    bool read = guide->kind == GUIDE_FLOW      ? read_flow(item, node, guide)
                : guide->kind == GUIDE_UNIFORM ? read_direction(item, node, guide)
                                               : read_points(item, node, guide);
    return read && read_form(item, guide) &&
           read_number(item, "strength", (Range){0, MAX_STRENGTH, "", false}, &guide->strength) &&
           read_number(item, "weight", (Range){0.001, 1000, "", false}, &guide->weight) &&
           (!node_find(item->node, "area") ||
            read_area_on_floor(item, guide->floor, &guide->area)) &&
           read_audience(item, guide) && read_times(item, guide) &&
           settle_bounds(item, node, guide);
}

bool read_guidance(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    Guidance *guidance = &scenario->guidance;
    const Section *items = open_list(top, "guidance", &GUIDE_KEYS, &guidance->count);
    guidance->guides = POOL_NEW(scenario->store, Guide, guidance->count);
    bool read =
        items && spend(top->loader, BUDGET_CHOICES, (double)guidance->count * scenario->group_count,
                       guidance->count ? items->source : top->source);
    for (int i = 0; read && i < guidance->count; i++) {
        read = read_guide(items + i, guidance->guides + i);
    }
    return read;
}
