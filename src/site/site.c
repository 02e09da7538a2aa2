#include "site/site.h"

#include <string.h>

#include "partition/comm/comm.h"
#include "routing/roadmap/roadmaps.h"
#include "routing/static/route_field.h"
#include "site/tiles/tables.h"
#include "site/tiles/terrain.h"

// Listed people may be wider than their profile.
static double radius_of(const Group *group, const AgentClass *agent_class) {
    return group->positions ? group->max_radius : group->profiles[agent_class->profile].radius.max;
}

static FieldSpec spec_of(const Site *site, int32_t number) {
    const Scenario *scenario = site->scenario;
    const AgentClass *agent_class = site->class_table.classes.items + number;
    const Group *group = scenario->groups + agent_class->group;
    bool replans = group_replans(scenario, group);
    FieldSpec spec = {.uses_exit = class_table_exits(&site->class_table, number),
                      .radius = radius_of(group, agent_class),
                      .goal = group->goal.count > 0 ? &group->goal : NULL,
                      .goal_floor = group->floor,
                      .replans = replans,
                      .heeds_crowd = group_heeds_crowd(scenario, group),
                      .speed = replans ? group->typical_speed : 0,
                      .agent_class = number};
    if (agent_class->waypoint >= 0) {
        spec.goal = &scenario->waypoints[agent_class->waypoint].place;
        spec.goal_floor = scenario->waypoints[agent_class->waypoint].floor;
    }
    return spec;
}

static int32_t field_for(Site *site, int32_t agent_class) {
    const AgentClass *classes = site->class_table.classes.items;
    FieldSpec spec = spec_of(site, agent_class);
    for (size_t f = 0; f < site->fields.count; f++) {
        const FieldSpec *field = site->fields.items + f;
        if (field->radius == spec.radius && field->goal == spec.goal &&
            field->heeds_crowd == spec.heeds_crowd && field->speed == spec.speed &&
            groups_share_guidance(site->scenario, classes[field->agent_class].group,
                                  classes[agent_class].group) &&
            memcmp(field->uses_exit, spec.uses_exit, site->scenario->exit_count) == 0) {
            return (int32_t)f;
        }
    }
    return (int32_t)LIST_PUSH(site->fields, spec);
}

// The first solve leaves open what will open again, so that everyone has an aim to fall back on.
static int32_t barred_to_routes(const Control *control, double time, bool is_first) {
    const TimeInterval *interval = shut_interval(control, time);
    if (interval && (isinf(interval->until) || (control->reroutes && !is_first))) {
        return BARS_BOTH;
    }
    return wrong_side(control);
}

static void bar_routes(Site *site, double time, bool is_first) {
    class_table_lift_exits(&site->class_table, time);
    for (int c = 0; c < counter_count(site->scenario); c++) {
        site->barred[c] = barred_to_routes(counter_control(site->scenario, c), time, is_first);
    }
}

bool site_is_outdated(const Site *site, double time) {
    for (int c = 0; site->scenario->has_controls && c < counter_count(site->scenario); c++) {
        if (site->barred[c] != barred_to_routes(counter_control(site->scenario, c), time, false)) {
            return true;
        }
    }
    return false;
}

void site_survey(Site *site, const Scenario *scenario) {
    *site = (Site){.scenario = scenario, .barred = NEW(int32_t, counter_count(scenario))};
    layout_create(&site->layout, scenario);
    tiling_create(&site->tiling, &site->layout);
    class_table_create(&site->class_table, scenario);
    bar_routes(site, 0, true);
    for (size_t r = 0; r < site->class_table.classes.count; r++) {
        AgentClass *agent_class = site->class_table.classes.items + r;
        const Group *group = scenario->groups + agent_class->group;
        agent_class->field =
            group->needs_route && group->count > 0 ? field_for(site, (int32_t)r) : -1;
    }
}

int64_t site_tile_grid_bytes(const Site *site) {
    int64_t side = site->scenario->cells_per_tile + 2;
    size_t bytes = scenario_splat_reach(site->scenario) > 0 ? PLANES * sizeof(float) : 0;
    size_t replanned = 2 + COST_WORDS + TRANSPOSED_WORDS +
                       (site->scenario->guidance.count > 0 ? GUIDANCE_WORDS : 0);
    for (size_t f = 0; f < site->fields.count; f++) {
        bytes += sizeof(int32_t) * (site->fields.items[f].replans ? replanned : 1);
    }
    return side * side * (int64_t)bytes;
}

static bool partition_and_build(Site *site, Error *error) {
    int32_t *owner = NEW(int32_t, site->graph.count);
    bool partitioned = tile_graph_partition(&site->graph, owner, error);
    if (partitioned) {
        domain_create(&site->domain, &site->graph, owner, comm_rank(), comm_size());
        terrain_create(site);
    }
    free(owner);
    return partitioned && roadmaps_create(site, error);
}

static void solve_fields(Site *site) {
    for (size_t f = 0; f < site->fields.count; f++) {
        RouteField field;
        route_field_solve(&field, site, site->fields.items + f, ROUTE_WALL_COST);
        route_field_store(&field, (int32_t)f);
        if (site->fields.items[f].replans) {
            potential_mesh_add(&field, (int32_t)f);
        }
        route_field_free(&field);
    }
}

bool site_build(Site *site, Error *error) {
    site->graph = tiling_graph(&site->tiling, &site->layout);
    if (!partition_and_build(site, error)) {
        return false;
    }
    solve_fields(site);
    return true;
}

static void mesh_potential(Site *site) {
    for (size_t f = 0; f < site->fields.count; f++) {
        if (site->fields.items[f].replans) {
            RouteField field;
            route_field_create(&field, site, site->fields.items + f, ROUTE_WALL_COST);
            potential_mesh_add(&field, (int32_t)f);
            route_field_free(&field);
        }
    }
}

bool site_rebuild(Site *site, const int64_t *people, Error *error) {
    site->graph = tiling_graph(&site->tiling, &site->layout);
    for (int32_t tile = 0; tile < site->graph.count; tile++) {
        site->graph.people[tile] = (int32_t)people[tile];
    }
    if (!partition_and_build(site, error)) {
        return false;
    }
    mesh_potential(site);
    return true;
}

void site_repartition(Site *site, const int32_t *owner) {
    domain_free(&site->domain);
    domain_create(&site->domain, &site->graph, owner, comm_rank(), comm_size());
    terrain_lay_tiles(site);
    mesh_potential(site);
}

void site_archive(Site *site, Archive *archive) {
    ARCHIVE_ARRAY(archive, site->barred, counter_count(site->scenario));
    ARCHIVE_ARRAY(archive, site->class_table.uses_exit,
                  site->class_table.classes.count * site->scenario->exit_count);
}

// As at the start, what is shut for good comes first. Those whom the rest cuts off then wait at a
// door that will open.
void site_reroute(Site *site, double time) {
    bar_routes(site, time, true);
    tables_open_doors(site);
    solve_fields(site);
    if (site_is_outdated(site, time)) {
        potential_mesh_free(&site->potential);
        bar_routes(site, time, false);
        solve_fields(site);
    }
}

void site_free(Site *site) {
    potential_mesh_free(&site->potential);
    terrain_free(site);
    domain_free(&site->domain);
    tile_graph_free(&site->graph);
    tiling_free(&site->tiling);
    layout_free(&site->layout);
    free(site->fields.items);
    free(site->barred);
    class_table_free(&site->class_table);
}
