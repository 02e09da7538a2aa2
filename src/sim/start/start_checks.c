#include "sim/start/start_checks.h"

#include <assert.h>
#include <stdio.h>

#include "core/agents/person.h"
#include "models/models.h"
#include "partition/comm/comm.h"
#include "routing/field_specs.h"
#include "routing/roadmap/follow_roadmap.h"
#include "routing/routing.h"
#include "routing/static/steering_points.h"
#include "site/neighbours/neighbours.h"

#define ALLOWED_OVERLAP 1e-4F // m of overlap, for positions that were rounded

typedef struct {
    const Site *site;
    KernelContext context;
    const char *strict_model; // the name of one that needs a start without overlaps, or NULL
    char fault[400];          // of the person who is being checked
} Inspection;

static const char *target_name(const Group *group, int leg) {
    if (leg < group->route_length) {
        return leg == 0 ? "the first waypoint of the group" : "the next waypoint";
    }
    return group->goal.count > 0 ? "the goal of the group" : "an exit of the group";
}

// A waypoint in a tight spot has no steering points round it, but then nobody reaches it either.
static void check_routes(const Site *site, Error *error) {
    const Scenario *scenario = site->scenario;
    for (int32_t g = 0; g < scenario->group_count; g++) {
        const Group *group = scenario->groups + g;
        for (int leg = 1; leg <= group->route_length && group->count > 0; leg++) {
            const Waypoint *from = scenario->waypoints + group->route[leg - 1];
            if (!group_finds_way(site, g, leg, from->floor, from->place.stops->point)) {
                error->order = group->first_id;
                error_input(error, from->source,
                            "group '%s' has no route from waypoint '%s' to %s; open a way, or "
                            "move the waypoint clear of walls",
                            group->name, from->name, target_name(group, leg));
                return;
            }
        }
    }
}

static const Group *group_of(const Site *site, const Person *person) {
    return site->scenario->groups + site->class_table.classes.items[person->agent_class].group;
}

static bool bars_anything(const Site *site) {
    bool bars = site->site_data.has_belts;
    for (int c = 0; c < counter_count(site->scenario); c++) {
        bars = bars || site->barred[c];
    }
    return bars;
}

static bool is_routed(const Group *group, const Person *person) {
    return isnan(person->goal_x) || group->goal.count > 0;
}

bool person_has_way(const Site *site, const People *people, int32_t i) {
    Person person = read_person(people, i);
    if (is_routed(group_of(site, &person), &person)) {
        return route_exists_from(site, person.tile,
                                 site->class_table.classes.items[person.agent_class].field,
                                 (Point){person.x, person.y});
    }
    return !site->site_data.roadmaps || people->next_corner[i] != NO_WAY;
}

static bool is_stranded(Inspection *inspection, const Person *person, int32_t i) {
    const Site *site = inspection->site;
    const Group *group = group_of(site, person);
    if (person_has_way(site, &inspection->context.people, i)) {
        return false;
    }
    snprintf(inspection->fault, sizeof inspection->fault,
             "has no route to %s for a body %.2f m wide; open a way at least %.2f m wide, or keep "
             "people out of that place%s",
             is_routed(group, person) ? target_name(group, 0) : "their goal", 2 * group->max_radius,
             2 * group->max_radius + 0.6 * scenario_cell(site->scenario),
             bars_anything(site) ? "; also check what is shut from the start, and which way "
                                   "one-way lines and escalators run"
                                 : "");
    return true;
}

static bool overlaps(Inspection *inspection, int32_t i) {
    const KernelContext *context = &inspection->context;
    const People *people = &context->people;
    Batch batch = {i, 1, people->tile[i]};
    Bodies bodies = read_bodies(context, batch);
    NearWalls walls;
    find_near_walls(&bodies, bodies.radius, &walls);
    float depth = bodies.radius - walls.distance[0];
    char other[32] = "a wall";
    Neighbours found;
    find_neighbours(context, batch, &bodies, &found);
    for (int k = 0; k < found.count && depth <= ALLOWED_OVERLAP; k++) {
        int32_t j = *neighbour_index(&found, k);
        depth = bodies.radius + people->radius[j] -
                length(minus(vec(people->x[j], people->y[j]), bodies.position));
        snprintf(other, sizeof other, "person %d", people->id[j]);
    }
    if (depth > ALLOWED_OVERLAP) {
        snprintf(inspection->fault, sizeof inspection->fault,
                 "overlaps %s by %.4f m, and the model '%s' needs a start without overlaps; "
                 "move them apart, or lower the radius",
                 other, depth, inspection->strict_model);
    }
    return depth > ALLOWED_OVERLAP;
}

static void refuse_person(const Inspection *inspection, const Person *person, Error *error) {
    const Scenario *scenario = inspection->site->scenario;
    const Group *group = group_of(inspection->site, person);
    SourceLine source = group->source;
    if (group->positions) {
        source = (SourceLine){group->positions_file,
                              group->positions[person->id - group->first_id].line};
    }
    error->order = person->id;
    error_input(error, source, "person %d of group '%s' at (%.2f, %.2f) on floor '%s' %s",
                person->id, group->name, person->x + scenario->origin.x,
                person->y + scenario->origin.y, scenario->floors[group->floor].name,
                inspection->fault);
}

bool check_start(const Site *site, Crowd *crowd, Error *error) {
    assert(crowd->backend->on_host);
    Inspection inspection = {.site = site,
                             .context = context_of_site(site),
                             .strict_model = models_needing_clear_start(site->scenario)};
    context_point_at(&inspection.context, crowd);
    routing_follow_roadmaps(crowd->backend, &inspection.context, crowd_own(crowd));
    Person first = {.id = INT32_MAX};
    for (int32_t i = 0; i < crowd->count.own; i++) {
        Person person = read_person(&crowd->people, i);
        if (person.id < first.id && (is_stranded(&inspection, &person, i) ||
                                     (inspection.strict_model && overlaps(&inspection, i)))) {
            first = person;
        }
    }
    if (first.id < INT32_MAX) {
        refuse_person(&inspection, &first, error);
    } else {
        check_routes(site, error);
    }
    return comm_agree(site->comm, error);
}
