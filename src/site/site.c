#include "site/site.h"

#include <string.h>

#include "partition/comm.h"
#include "site/roadmaps.h"
#include "site/route_field.h"
#include "site/tables.h"
#include "site/terrain.h"

// Listed people may be wider than their profile.
static double radius_of(const Group *group, const Rule *rule) {
    return group->positions ? group->max_radius : group->profiles[rule->profile].radius.max;
}

static FieldSpec spec_of(const Site *site, int32_t number) {
    const Scenario *scenario = site->scenario;
    const Rule *rule = site->rulebook.rules.items + number;
    const Group *group = scenario->groups + rule->group;
    bool replans = group_replans(scenario, group);
    FieldSpec spec = {.uses_exit = rulebook_exits(&site->rulebook, number),
                      .radius = radius_of(group, rule),
                      .goal = group->goal.count > 0 ? &group->goal : NULL,
                      .goal_floor = group->floor,
                      .replans = replans,
                      .heeds_crowd = group_heeds_crowd(scenario, group),
                      .speed = replans ? group->typical_speed : 0,
                      .rule = number};
    if (rule->halt >= 0) {
        spec.goal = &scenario->waypoints[rule->halt].place;
        spec.goal_floor = scenario->waypoints[rule->halt].floor;
    }
    return spec;
}

static int32_t field_for(Site *site, int32_t rule) {
    const Rule *rules = site->rulebook.rules.items;
    FieldSpec spec = spec_of(site, rule);
    for (size_t f = 0; f < site->fields.count; f++) {
        const FieldSpec *field = site->fields.items + f;
        if (field->radius == spec.radius && field->goal == spec.goal &&
            field->heeds_crowd == spec.heeds_crowd && field->speed == spec.speed &&
            groups_share_guidance(site->scenario, rules[field->rule].group, rules[rule].group) &&
            memcmp(field->uses_exit, spec.uses_exit, site->scenario->exit_count) == 0) {
            return (int32_t)f;
        }
    }
    return (int32_t)LIST_PUSH(site->fields, spec);
}

// The first solve leaves open what will open again, so that everyone has an aim to fall back on.
static int32_t barred_to_routes(const Control *control, double time, bool is_first) {
    const Spell *spell = shut_spell(control, time);
    if (spell && (isinf(spell->until) || (control->reroutes && !is_first))) {
        return BARS_BOTH;
    }
    return wrong_side(control);
}

static void bar_routes(Site *site, double time, bool is_first) {
    rulebook_lift_exits(&site->rulebook, time);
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
    rulebook_create(&site->rulebook, scenario);
    bar_routes(site, 0, true);
    for (size_t r = 0; r < site->rulebook.rules.count; r++) {
        Rule *rule = site->rulebook.rules.items + r;
        const Group *group = scenario->groups + rule->group;
        rule->field = group->needs_route && group->count > 0 ? field_for(site, (int32_t)r) : -1;
    }
}

int64_t site_tile_grid_bytes(const Site *site) {
    int64_t side = site->scenario->cells_per_tile + 2;
    size_t bytes = scenario_splat_reach(site->scenario) > 0 ? PLANES * sizeof(float) : 0;
    size_t replanned =
        2 + PRICE_WORDS + TURNED_WORDS + (site->scenario->guidance.count > 0 ? WIND_WORDS : 0);
    for (size_t f = 0; f < site->fields.count; f++) {
        bytes += sizeof(int32_t) * (site->fields.items[f].replans ? replanned : 1);
    }
    return side * side * (int64_t)bytes;
}

static bool deal_and_lay(Site *site, Problem *problem) {
    int32_t *owner = NEW(int32_t, site->graph.count);
    bool dealt = tile_graph_partition(&site->graph, owner, problem);
    if (dealt) {
        domain_create(&site->domain, &site->graph, owner, comm_rank(), comm_size());
        terrain_create(site);
    }
    free(owner);
    return dealt && roadmaps_create(site, problem);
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

bool site_build(Site *site, Problem *problem) {
    site->graph = tiling_graph(&site->tiling, &site->layout);
    if (!deal_and_lay(site, problem)) {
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

bool site_rebuild(Site *site, const int64_t *people, Problem *problem) {
    site->graph = tiling_graph(&site->tiling, &site->layout);
    for (int32_t tile = 0; tile < site->graph.count; tile++) {
        site->graph.people[tile] = (int32_t)people[tile];
    }
    if (!deal_and_lay(site, problem)) {
        return false;
    }
    mesh_potential(site);
    return true;
}

void site_redeal(Site *site, const int32_t *owner) {
    domain_free(&site->domain);
    domain_create(&site->domain, &site->graph, owner, comm_rank(), comm_size());
    terrain_lay_tiles(site);
    mesh_potential(site);
}

void site_archive(Site *site, Archive *archive) {
    ARCHIVE_ARRAY(archive, site->barred, counter_count(site->scenario));
    ARCHIVE_ARRAY(archive, site->rulebook.uses_exit,
                  site->rulebook.rules.count * site->scenario->exit_count);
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
    rulebook_free(&site->rulebook);
}
