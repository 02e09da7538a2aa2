// Listed people, checked one by one as they are read.
#include "scenario/geometry/plane.h"
#include "scenario/geometry/shapes.h"
#include "scenario/sections/people.h"

typedef struct {
    const Section *item;
    const Group *group;
    const Locator *locator;
    bool floor_has_links;
    LIST(Position) people;
} Listing;

static bool link_touches(const Link *link, int floor) {
    return link->floors[0] == floor || link->floors[1] == floor;
}

static bool is_at_exit(const Exit *exit, Point place) {
    if (!exit->is_area) {
        return segment_distance(exit->line, place) <= 2 * SCENARIO_SNAP;
    }
    Spans spans = shape_spans(&exit->area, (Segment){{place.x - SCENARIO_SNAP, place.y},
                                                     {place.x + SCENARIO_SNAP, place.y}});
    free(spans.items);
    return spans.count > 0;
}

// Whether the outline beside the person is open to them, rather than a wall.
static bool is_at_opening(const Listing *listing, Point place, bool has_goal) {
    const Scenario *scenario = listing->item->loader->scenario;
    const Group *group = listing->group;
    for (const Link *link = scenario->links; link < scenario->links + scenario->link_count;
         link++) {
        if (link_touches(link, group->floor) &&
            segment_distance(link->line, place) <= 2 * SCENARIO_SNAP) {
            return true;
        }
    }
    for (int i = 0; !has_goal && i < scenario->exit_count; i++) {
        const Exit *exit = &scenario->exits[i];
        if (group->uses_exit[i] && exit->floor == group->floor && is_at_exit(exit, place)) {
            return true;
        }
    }
    return false;
}

static bool check_person(const Listing *listing, SourceLine source, Point place, Point goal) {
    const Section *item = listing->item;
    Loader *loader = item->loader;
    const Node at = {.source = source};
    const char *floor = loader->floor_names[listing->group->floor];
    bool has_goal = !isnan(goal.x);
    Location start = locator_find(listing->locator, place);
    if (!start.inside && start.clearance > 2 * GEOMETRY_GRID) {
        return refuse(item, &at,
                      "the person at %s is off floor '%s' or inside an obstacle; move them onto "
                      "the walkable area",
                      describe_point(loader, place), floor);
    }
    if (start.clearance < SCENARIO_SNAP - GEOMETRY_GRID &&
        !is_at_opening(listing, place, has_goal)) {
        return refuse(item, &at,
                      "the person at %s stands in a wall of floor '%s'; move them at least %g m "
                      "from it",
                      describe_point(loader, place), floor, SCENARIO_SNAP);
    }
    int goal_part = has_goal ? locator_find(listing->locator, goal).part : start.part;
    if (goal_part < 0) {
        return refuse(item, &at,
                      "the goal %s is off floor '%s' or inside an obstacle; move it onto the "
                      "walkable area",
                      describe_point(loader, goal), floor);
    }
    if (goal_part != start.part && !listing->floor_has_links) {
        return refuse(item, &at,
                      "the goal %s is in a part of floor '%s' that is not connected to the person "
                      "at %s; open a way between them, or move one",
                      describe_point(loader, goal), floor, describe_point(loader, place));
    }
    return true;
}

static bool take_row(const Row *row, void *context) {
    Listing *listing = context;
    Point origin = listing->item->loader->scenario->origin;
    Point place = geometry_local(row->place, origin);
    Point goal = geometry_local(row->goal, origin);
    if (!check_person(listing, row->source, place, goal)) {
        return false;
    }
    if (!isnan(row->time) && !listing->group->is_source) {
        return refuse(
            listing->item, &(Node){.source = row->source},
            "the column 'time' is for sources; call it 'delay', or move the group to 'sources'");
    }
    LIST_PUSH(listing->people, (Position){(float)place.x, (float)place.y, (float)row->speed,
                                          (float)row->radius, (float)row->delay, (float)goal.x,
                                          (float)goal.y, (float)row->time, row->source.line});
    return true;
}

static bool take_points(Listing *listing, const Node *list) {
    FOR_CHILDREN(point, list) {
        Row row = {point->source, {0, 0}, {NAN, NAN}, NAN, NAN, NAN, NAN};
        if (!read_point(listing->item, point, &row.place) || !take_row(&row, listing)) {
            return false;
        }
    }
    return true;
}

const KeyType POSITIONS_TYPE = {.name = "points, or a CSV file",
                                .schema = "{type: [array, string], items: " POINT_SCHEMA "}",
                                .scaling = SCALE_LIST};

bool read_positions(const Section *item, Group *group) {
    Loader *loader = item->loader;
    const Node *node = node_find(item->node, "positions");
    const char *reason = "cannot go with 'positions', which lists every person; remove one of them";
    if (!forbid(item, "area", reason) || !forbid(item, "count", reason) ||
        !forbid(item, "density", reason)) {
        return false;
    }
    if (node->kind != NODE_TEXT && node->kind != NODE_LIST) {
        return refuse(item, node, "'positions' must be a CSV file or [[x, y], ...], not %s",
                      describe(item, node));
    }
    Listing listing = {item, group, floor_locator(loader, group->floor), false, {0}};
    for (int i = 0; i < loader->scenario->link_count; i++) {
        listing.floor_has_links |= link_touches(&loader->scenario->links[i], group->floor);
    }
    bool read = false;
    if (node->kind == NODE_TEXT) {
        group->positions_file = claim_file(loader, node);
        json_object_set_new(item->echo, "positions", json_string(node->text));
        read = group->positions_file &&
               read_positions_csv(loader, group, node->source, take_row, &listing);
    } else {
        group->positions_file = node->source.file;
        echo_node(item, node);
        read = take_points(&listing, node);
    }
    group->count = (int32_t)listing.people.count;
    group->positions = pool_keep(
        loader->store, memory_resize(listing.people.items, listing.people.count, sizeof(Position)));
    return read;
}
