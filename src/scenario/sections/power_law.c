// The numbers of the two models that are built on the power law of the time to collision.
#include "scenario/schema/loader.h"

// Those of the program of Karamouzas et al.
static const PowerLawOptions PUBLISHED = {.strength = 1.5,
                                          .exponent = 3.25,
                                          .cutoff = 3,
                                          .goal_rate = 2,
                                          .smoothing = 0.2,
                                          .barrier = 0.01,
                                          .iterations = 100,
                                          .memory = 5,
                                          .tolerance = 1e-5};
// Its force is a gradient by position, not by velocity, and so takes the measured exponent.
#define EXPLICIT_EXPONENT 2.0

// The pace rule keeps people apart and eases their velocity. The model follows it closely.
static PowerLawOptions defaults_of(const Scenario *scenario) {
    PowerLawOptions options = PUBLISHED;
    options.exponent =
        scenario_uses_model(scenario, MODEL_POWER_LAW) ? EXPLICIT_EXPONENT : options.exponent;
    if (scenario->model.calibration != CALIBRATION_NONE) {
        options.goal_rate = 20;
        options.strength = 0.3;
        options.iterations = 12;
        options.tolerance = 1e-3;
    }
    if (scenario->model.calibration == CALIBRATION_LABORATORY) {
        options.strength = 0.05;
        options.barrier = 0.002; // or people shy from a narrow door
    }
    return options;
}

bool scenario_has_power_law(const Scenario *scenario) {
    return scenario_uses_model(scenario, MODEL_IMPLICIT) ||
           scenario_uses_model(scenario, MODEL_POWER_LAW);
}

static bool check_unmixed(const Section *top) {
    const Scenario *scenario = top->loader->scenario;
    for (const Group *group = scenario->groups; group < scenario->groups + scenario->group_count;
         group++) {
        if (group->count > 0 && group->model != MODEL_IMPLICIT &&
            scenario_uses_model(scenario, MODEL_IMPLICIT)) {
            return error_input(top->loader->error, group->source,
                               "group '%s' has the model '%s', but 'implicit' solves for "
                               "everyone at once; give all groups that model, or none",
                               group->name, scenario_model_name((int)group->model));
        }
    }
    return true;
}

static bool read_numbers_of_law(const Section *top, PowerLawOptions *options) {
    Section section;
    return open_section(top, "power_law", &POWER_LAW_KEYS, &section) &&
           read_number(&section, "strength", (Range){0, 100, "", false}, &options->strength) &&
           read_number(&section, "exponent", (Range){1.5, 4, "", false}, &options->exponent) &&
           read_number(&section, "cutoff", (Range){0.1, 10, " s", false}, &options->cutoff) &&
           read_number(&section, "goal_rate", (Range){0.01, 100, " per second", false},
                       &options->goal_rate) &&
           read_number(&section, "smoothing", (Range){0.01, 0.9, "", false}, &options->smoothing) &&
           read_number(&section, "barrier", (Range){1e-4, 10, "", false}, &options->barrier) &&
           read_whole(&section, "iterations", 1, 10000, &options->iterations) &&
           read_whole(&section, "memory", 1, SCENARIO_MAX_MEMORY, &options->memory) &&
           read_number(&section, "tolerance", (Range){1e-6, 1, " m/s", false}, &options->tolerance);
}

bool read_power_law(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    scenario->power_law = defaults_of(scenario);
    bool is_wanted = node_find(top->node, "power_law") || scenario_has_power_law(scenario);
    return check_unmixed(top) && (!is_wanted || read_numbers_of_law(top, &scenario->power_law));
}
