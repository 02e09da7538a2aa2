#include "sim/start/populate.h"

#include "core/agents/person.h"
#include "partition/comm/comm.h"
#include "sim/start/start_points.h"
#include "site/agent_init.h"

static void add_person(Population *population, int32_t group, int32_t id, int32_t tile,
                       const Position *position) {
    Person person = make_person(population->site, group, id, position);
    person.tile = tile;
    crowd_append(population->crowd, &person);
}

static void add_listed(Population *population, int32_t group_number) {
    const Group *group = population->site->scenario->groups + group_number;
    const Site *site = population->site;
    for (int32_t p = 0; p < group->count; p++) {
        Position position = clear_of_links(site, group->floor, group->positions[p]);
        // The scenario has made sure that everyone is on the floor, and so in a tile.
        int32_t tile =
            site->domain.local[tiling_locate(&site->tiling, group->floor, position.x, position.y)];
        if (tile != NO_TILE && tile < site->domain.own) {
            add_person(population, group_number, group->first_id + p, tile, &position);
        }
    }
}

static bool add_placed(Population *population, int32_t group_number, Error *error) {
    StartPoints points = {0};
    bool fits =
        choose_start_points(population->site, population->crowd, group_number, &points, error);
    population->crowd->count.all = population->crowd->count.own;
    for (size_t s = 0; s < points.count && fits; s++) {
        const StartPoint *point = points.items + s;
        Position position = default_position_at(point->x, point->y);
        add_person(population, group_number, point->id, point->tile, &position);
    }
    free(points.items);
    exchange_and_sort(&population->exchange, population->crowd);
    return fits;
}

static bool in_exit_area(const Site *site, const WallIndex *area, int exit, const Person *person) {
    return site->scenario->exits[exit].floor ==
               site->class_table.classes.items[person->agent_class].floor &&
           isnan(person->goal_x) &&
           class_table_exits(&site->class_table, person->agent_class)[exit] &&
           shape_contains(area, (Point){person->x, person->y});
}

// One who starts in an exit's area is safe already, whatever their delay.
static void dismiss_from_exit_areas(Population *population) {
    const Scenario *scenario = population->site->scenario;
    Crowd *crowd = population->crowd;
    for (int exit = 0; exit < scenario->exit_count; exit++) {
        if (!scenario->exits[exit].is_area || shut_interval(&scenario->exits[exit].control, 0)) {
            continue;
        }
        WallIndex area = index_shape(&scenario->exits[exit].area, scenario->tile);
        for (int32_t i = 0; i < crowd->count.own; i++) {
            Person person = read_person(&crowd->people, i);
            if (person.tile >= 0 && in_exit_area(population->site, &area, exit, &person)) {
                crowd->people.tile[i] = NO_TILE;
                LIST_PUSH(population->early, departure_of(&person, exit, 0, 0));
            }
        }
        wall_index_free(&area);
    }
    crowd->count.all = crowd->count.own;
    exchange_and_sort(&population->exchange, population->crowd);
}

static float longest_delay(const Comm *comm, const Crowd *crowd) {
    double longest = 0;
    for (int32_t i = 0; i < crowd->count.own; i++) {
        longest = larger(longest, crowd->people.delay[i]);
    }
    comm_max(comm, &longest, 1);
    return (float)longest;
}

static bool add_everyone(Population *population, Error *error) {
    const Scenario *scenario = population->site->scenario;
    int32_t placed = scenario->group_count - scenario->source_count;
    // Listed people come first, because the others make room for them.
    for (int32_t g = 0; g < placed; g++) {
        if (scenario->groups[g].positions) {
            add_listed(population, g);
        }
    }
    exchange_and_sort(&population->exchange, population->crowd);
    for (int32_t g = 0; g < placed; g++) {
        if (!scenario->groups[g].positions && scenario->groups[g].count > 0 &&
            !add_placed(population, g, error)) {
            return false;
        }
    }
    dismiss_from_exit_areas(population);
    return true;
}

bool populate(Population *population, Error *error) {
    exchange_create(&population->exchange, population->crowd, &population->site->domain);
    bool added = add_everyone(population, error);
    exchange_free(&population->exchange);
    population->longest_delay = longest_delay(population->site->comm, population->crowd);
    return added;
}
