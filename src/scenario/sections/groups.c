// The groups and the sources, and how many people each has.
#include <string.h>

#include "scenario/geometry/plane.h"
#include "scenario/geometry/shapes.h"
#include "scenario/sections/people.h"

// Oler's bound on how many discs can have their centres in a shape.
static double densest_packing(const Shape *area, double radius) {
    return floor(area->area / (2 * sqrt(3) * radius * radius) +
                 shape_perimeter(area) / (4 * radius) + area->ring_count);
}

static bool check_total(const Section *item, const Node *node, double count) {
    double total = item->loader->scenario->people + count;
    return total <= MAX_PEOPLE ||
           refuse(item, node, "this makes %.15g people, and the limit is %d", total, MAX_PEOPLE);
}

static double least_radius(const Group *group) {
    double radius = INFINITY;
    for (int p = 0; p < group->profile_count; p++) {
        radius = fmin(radius, group->profiles[p].radius.min);
    }
    return radius;
}

static bool read_crowd(const Section *item, Group *group) {
    const Node *density = node_find(item->node, "density");
    const Node *node = node_find(item->node, "count");
    if (!node == !density) {
        return refuse(item, density, "give the area either a 'count' or a 'density'%s",
                      density ? ", not both" : "");
    }
    node = node ? node : density;
    double number = 0;
    const Range range = {0, 1e18, density ? " per m²" : "", !density};
    if (!read_area_on_floor(item, group->floor, &group->area) ||
        !read_number(item, node->key, range, &number)) {
        return false;
    }
    double count = density ? round(number * group->area.area) : number;
    if (!check_total(item, node, count)) {
        return false;
    }
    double room = densest_packing(&group->area, least_radius(group));
    if (count > room) {
        return refuse(item, node,
                      "%.0f people do not fit into %.6g m²: at a radius of %g m even the densest "
                      "packing holds at most %.0f; lower '%s' or enlarge the area",
                      count, group->area.area, least_radius(group), room, node->key);
    }
    group->count = (int32_t)count;
    return true;
}

static bool read_members(const Section *item, Group *group) {
    const Node *positions = node_find(item->node, "positions");
    if (!positions && group->is_source) {
        return read_area_on_floor(item, group->floor, &group->area);
    }
    if (!positions) {
        return node_find(item->node, "area")
                   ? read_crowd(item, group)
                   : refuse(item, NULL,
                            "say where its people are: an 'area' with a 'count' or 'density', or "
                            "'positions'");
    }
    const char *reason = "cannot go with 'positions', which lists every person; remove one of them";
    return forbid(item, "area", reason) && forbid(item, "count", reason) &&
           forbid(item, "density", reason) && read_positions(item, positions, group);
}

// Takes the group's extremes into those of the scenario.
static void take_stock(Loader *loader, Group *group) {
    Scenario *scenario = loader->scenario;
    double top_speed = 0;
    for (const Profile *profile = group->profiles; profile < group->profiles + group->profile_count;
         profile++) {
        group->max_radius = fmax(group->max_radius, profile->radius.max);
        group->typical_speed += profile->share * value_at(&profile->speed, 0.5);
        top_speed = fmax(top_speed, profile->speed.max);
    }
    scenario->min_radius = fmin(scenario->min_radius, least_radius(group));
    if (!group->positions && group->count > 0) {
        group->needs_route = true;
        loader->top_speed = fmax(loader->top_speed, top_speed);
    }
    for (int i = 0; group->positions && i < group->count; i++) {
        const Position *person = &group->positions[i];
        group->needs_route = group->needs_route || isnan(person->goal_x);
        // fmin and fmax pass over NAN.
        group->max_radius = fmax(group->max_radius, person->radius);
        scenario->min_radius = fmin(scenario->min_radius, person->radius);
        loader->top_speed =
            fmax(loader->top_speed, isnan(person->speed) ? top_speed : person->speed);
    }
    scenario->max_radius = fmax(scenario->max_radius, group->max_radius);
    group->first_id = scenario->people + 1;
    scenario->people += group->count;
}

static bool read_group(const Section *item, bool is_source, Group *group) {
    *group = (Group){.name = item->name,
                     .source = item->source,
                     .goal_radius = 0.5,
                     .claim = 1,
                     .is_source = is_source};
    if (!read_floor_key(item, &group->floor) || !read_group_profiles(item, group) ||
        !read_number(item, "begin", MOMENT, &group->begin) ||
        !read_number(item, "goal_radius", (Range){0.01, 1000, " m", false}, &group->goal_radius) ||
        !read_if_given(item, "claim", (Range){0.1, 1, "", false}, &group->claim) ||
        !read_group_model(item, &group->model) || !read_destination(item, group) ||
        !read_members(item, group) || (is_source && !read_release(item, group)) ||
        !check_total(item, node_find(item->node, "positions"), group->count) ||
        !read_roadmap(item, group)) {
        return false;
    }
    take_stock(item->loader, group);
    return check_way_out(item, group);
}

// Results tell both by name, in one column.
static bool check_name_is_new(const Section *source, const Section *groups, int count) {
    for (int g = 0; g < count; g++) {
        if (strcmp(groups[g].name, source->name) == 0) {
            return refuse(source, node_find(source->node, "name"),
                          "a group has this name; rename one of them");
        }
    }
    return true;
}

bool read_groups(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    int placed = 0;
    const Section *groups = open_list(top, "groups", &GROUP_KEYS, &placed);
    const Section *sources =
        groups ? open_list(top, "sources", &SOURCE_KEYS, &scenario->source_count) : NULL;
    if (!sources) {
        return false;
    }
    scenario->group_count = placed + scenario->source_count;
    scenario->groups = POOL_NEW(scenario->store, Group, scenario->group_count);
    scenario->min_radius = INFINITY;
    Loader *loader = top->loader;
    loader->group_names = POOL_NEW(&loader->scratch, const char *, scenario->group_count + 1);
    if (!spend(loader, BUDGET_CHOICES, (double)scenario->group_count * scenario->exit_count,
               placed ? groups->source : top->source)) {
        return false;
    }
    for (int i = 0; i < scenario->group_count; i++) {
        const Section *item = i < placed ? groups + i : sources + (i - placed);
        loader->group_names[i] = item->name;
        if ((i >= placed && !check_name_is_new(item, groups, placed)) ||
            !read_group(item, i >= placed, scenario->groups + i)) {
            return false;
        }
    }
    if (scenario->people == 0) {
        return refuse(top, node_find(top->node, "groups"),
                      "there is nobody in the scenario; 'groups' needs at least one person, as in "
                      "groups: [{area: {box: [2, 2, 8, 8]}, count: 50}]");
    }
    return check_people_apart(top->loader);
}
