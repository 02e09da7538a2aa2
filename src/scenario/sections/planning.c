// The numbers by which people plan beyond their neighbours: lookahead, and the dynamic potential.
#include <math.h>

#include "scenario/schema/loader.h"

static const LookaheadOptions LOOKAHEAD = {.levels = 4,
                                           .refresh = 0.3,
                                           .interval = 1,
                                           .coarsening = 2,
                                           .separation = 1.5,
                                           .max_inconsistency = 8,
                                           .blend_density = {2, 4},
                                           .blend_variation = {1, 2}};

// The model steers round single people. Routing weighs queues, which change slowly.
static const PotentialOptions FOR_CONTINUUM = {.interval = 0.5,
                                               .length = 1,
                                               .time = 1,
                                               .discomfort = 1,
                                               .spread = 1.2,
                                               .falloff = 1,
                                               .density = {0.3, 2},
                                               .slowest = 0.1,
                                               .foresight_discomfort = 0.5};
static const PotentialOptions FOR_CONGESTION = {.interval = 4,
                                                .memory = 10,
                                                .length = 0.2,
                                                .time = 1,
                                                .discomfort = 1,
                                                .spread = 1.2,
                                                .falloff = 1,
                                                .density = {1, 3},
                                                .slowest = 0.3,
                                                .foresight_discomfort = 0.5};

bool scenario_uses_model(const Scenario *scenario, ModelName model) {
    for (int g = 0; g < scenario->group_count; g++) {
        if (scenario->groups[g].model == model && scenario->groups[g].count > 0) {
            return true;
        }
    }
    return false;
}

bool scenario_looks_ahead(const Scenario *scenario) {
    return scenario_uses_model(scenario, MODEL_LOOKAHEAD) ||
           scenario_uses_model(scenario, MODEL_HYBRID) ||
           scenario_uses_model(scenario, MODEL_CONTINUUM_LOOKAHEAD);
}

bool group_heeds_crowd(const Scenario *scenario, const Group *group) {
    return group->model == MODEL_CONTINUUM || scenario->routing == ROUTING_CONGESTION;
}

bool group_replans(const Scenario *scenario, const Group *group) {
    bool replans = group_heeds_crowd(scenario, group) || group->goal.count > 1 ||
                   scenario->mover_count > 0 || scenario->guidance.count > 0 ||
                   scenario->guidance.is_sketched;
    for (int f = 0; f < scenario->floor_count; f++) {
        replans = replans || scenario->floors[f].height.heights;
    }
    return replans;
}

static bool any_group(const Scenario *scenario, bool (*holds)(const Scenario *, const Group *)) {
    for (int g = 0; g < scenario->group_count; g++) {
        if (scenario->groups[g].count > 0 && holds(scenario, scenario->groups + g)) {
            return true;
        }
    }
    return false;
}

static bool takes_roadmap(const Scenario *scenario, const Group *group) {
    (void)scenario;
    return group->takes_roadmap;
}

bool scenario_has_roadmaps(const Scenario *scenario) {
    return any_group(scenario, takes_roadmap);
}

double scenario_splat_reach(const Scenario *scenario) {
    const PotentialOptions *potential = &scenario->potential;
    return any_group(scenario, group_heeds_crowd)
               ? potential->spread + fabs(potential->keep_right) +
                     potential->foresight * scenario->model.max_speed
               : 0;
}

double scenario_band_edge(const Scenario *scenario, int level) {
    double ahead = level > 0 ? ldexp(scenario->lookahead.interval, level - 1) : 0;
    return scenario->model.range + 2 * scenario->model.max_speed * ahead;
}

int64_t scenario_steps_in(const Scenario *scenario, double interval) {
    return llround(fmax(interval / scenario->step, 1));
}

static bool read_lookahead(const Section *top, LookaheadOptions *options) {
    Section section;
    return open_section(top, "lookahead", &LOOKAHEAD_KEYS, &section) &&
           read_whole(&section, "levels", 0, SCENARIO_MAX_LEVELS, &options->levels) &&
           read_number(&section, "interval", (Range){0.001, 100, " s", false},
                       &options->interval) &&
           read_number(&section, "refresh", (Range){0.001, 100, " s", false}, &options->refresh) &&
           read_number(&section, "coarsening", (Range){1, 8, "", false}, &options->coarsening) &&
           read_number(&section, "separation", (Range){0, 100, " m", false},
                       &options->separation) &&
           read_number(&section, "max_inconsistency", (Range){0, 1e4, " m/s²", false},
                       &options->max_inconsistency) &&
           read_rising_pair(&section, "blend_density", (Range){0, 1000, " per m²", false},
                            options->blend_density) &&
           read_rising_pair(&section, "blend_variation", (Range){0, 1000, "", false},
                            options->blend_variation);
}

static bool read_weights(const Section *section, PotentialOptions *options) {
    const Range weight = {0, 100, "", false};
    return read_number(section, "length_weight", weight, &options->length) &&
           read_number(section, "time_weight", weight, &options->time) &&
           read_number(section, "discomfort_weight", weight, &options->discomfort) &&
           (options->length + options->time >= 0.01 ||
            refuse(
                section, NULL,
                "walking would cost nothing; make 'length_weight' or 'time_weight' at least 0.01"));
}

static bool read_potential(const Section *top, PotentialOptions *options) {
    Section section;
    return open_section(top, "potential", &POTENTIAL_KEYS, &section) &&
           read_number(&section, "interval", (Range){0.001, 1e6, " s", false},
                       &options->interval) &&
           read_number(&section, "memory", (Range){0, 1e4, " s", false}, &options->memory) &&
           read_weights(&section, options) &&
           read_number(&section, "spread", (Range){0.2, 8, " m", false}, &options->spread) &&
           read_whole(&section, "falloff", 1, 4, &options->falloff) &&
           read_rising_pair(&section, "flow_density", (Range){0, 1000, " per m²", false},
                            options->density) &&
           read_number(&section, "min_speed", (Range){0.01, 10, " m/s", false},
                       &options->slowest) &&
           read_number(&section, "keep_right", (Range){-2, 2, " m", false}, &options->keep_right) &&
           read_number(&section, "foresight", (Range){0, 10, " s", false}, &options->foresight) &&
           read_number(&section, "foresight_discomfort", (Range){0, 1000, "", false},
                       &options->foresight_discomfort);
}

// A section that nobody uses is still checked, so that one file serves to compare models.
bool read_planning(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    bool by_queues =
        scenario->routing == ROUTING_CONGESTION && !scenario_uses_model(scenario, MODEL_CONTINUUM);
    scenario->lookahead = LOOKAHEAD;
    scenario->potential = by_queues ? FOR_CONGESTION : FOR_CONTINUUM;
    bool has_lookahead = node_find(top->node, "lookahead") || scenario_looks_ahead(scenario);
    bool has_potential = node_find(top->node, "potential") || any_group(scenario, group_replans);
    return (!has_lookahead || read_lookahead(top, &scenario->lookahead)) &&
           (!has_potential || read_potential(top, &scenario->potential));
}
