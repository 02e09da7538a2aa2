#include "support.h"

const ThrongScenario HALL = {
    .text =
        "routing: congestion\n"
        "grid: {tile: 3}\n"
        "time: {limit: 12.5}\n"
        "floors: [{walkable: {box: [0, 0, 12, 8.5]},\n"
        "          obstacles: [{box: [6, 0, 6.2, 3]}, {box: [6, 4.5, 6.2, 8.5]}]}]\n"
        "doors: [{name: middle, line: [[6.1, 3], [6.1, 4.5]]}]\n"
        "exits: [{name: west, line: [[0, 3], [0, 4]]}, {name: east, line: [[12, 3], [12, 5]]}]\n"
        "groups: [{name: crowd, area: {box: [1.5, 0.5, 5.5, 8]}, count: 60, model: hybrid}]\n"
        "measure: {areas: [{name: queue, area: {box: [0, 2, 2, 5]}}]}\n"};

const ThrongScenario CLOSET = {.text = "floors: [{walkable: {box: [0, 0, 2, 2]}}]\n"
                                       "exits: [{name: out, line: [[0, 0], [0, 2]]}]\n"
                                       "groups: [{positions: [[1, 0.5], [1, 1.5]]}]\n"
                                       "grid: {tile: 3}\n"};

ThrongOptions with_threads(int threads) {
    ThrongOptions options = throng_default_options();
    options.threads = threads;
    return options;
}

static bool read_in_every_way(ThrongSimulation *sim, ThrongError *error) {
    ThrongPeople *people = throng_people(sim, THRONG_ALL_RANKS, error);
    char *plan = people ? throng_plan(sim, error) : NULL;
    bool read = plan != NULL;
    throng_free(plan);
    throng_people_free(people);
    ThrongPoint direction, guidance;
    return read && throng_read_area(sim, "queue", &(ThrongOccupancy){0}, error) &&
           throng_read_flow(sim, THRONG_DOOR, "middle", &(ThrongFlow){0}, error) &&
           throng_read_routes(sim, NULL, NULL, &(ThrongPoint){3, 3}, 1, &direction, &guidance,
                              error);
}

static bool steer_in_every_way(ThrongSimulation *sim, ThrongError *error) {
    const int32_t ids[] = {61};
    ThrongEntry entry = {.places = &(ThrongPoint){9.25, 7.5}, .count = 1};
    ThrongDestination goal = {.goal = &(ThrongPoint){1.5, 7.5}};
    return throng_shut(sim, THRONG_EXIT, "west", error) &&
           throng_cap(sim, THRONG_DOOR, "middle", 0.75, error) && throng_step(sim, 3, error) &&
           throng_add_people(sim, &entry, error) && throng_send(sim, ids, 1, &goal, error) &&
           throng_set_speeds(sim, ids, (double[]){0.5}, 1, error) &&
           throng_set_guidance(sim, "[{uniform: [0.5, 1]}]", error);
}

bool use_in_every_way(ThrongSimulation *sim, ThrongError *error) {
    ThrongState *state = throng_step(sim, 2, error) && steer_in_every_way(sim, error)
                             ? throng_save(sim, error)
                             : NULL;
    bool restored = state && throng_step(sim, 2, error) && throng_restore(sim, state, error);
    throng_state_free(state);
    return restored && read_in_every_way(sim, error) && throng_run(sim, error) &&
           throng_result_file(sim, "people.csv", NULL, error);
}

uint64_t hash_of_every_way(const ThrongOptions *options) {
    ThrongSimulation *sim = NULL;
    EXPECT(sim = throng_create(&HALL, options, &error));
    EXPECT(use_in_every_way(sim, &error));
    uint64_t hash = throng_status(sim).state_hash;
    throng_destroy(sim);
    return hash;
}
