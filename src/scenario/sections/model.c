// The keys that all models share, and what a scenario's models ask of it as a whole.
#include "scenario/sections/sections.h"

// In the order of the enum.
static const char *const CALIBRATIONS[] = {"design", "laboratory", "none", "green-guide", NULL};

static const Key ROWS[] = {
    {"name", &MODEL_TYPE, STORE(ModelOptions, name), .noun = "model", .fallback = FIRST_CHOICE,
     .about = "All groups that name no other model use this one."},
    {CHOICE(ModelOptions, calibration), .choices = CALIBRATIONS, .fallback = FIRST_CHOICE,
     .about = "People are as cautious as guidelines ask (`design`), as quick as in experiments "
              "(`laboratory`), as the model was published (`none`), or pass at the rates for "
              "sports grounds (`green-guide`)."},
    {NUMBER(ModelOptions, range), RANGE(0.1, 64, "m"), .fallback = "2",
     .unless = {{&WITHOUT_CALIBRATION, "3"}},
     .default_note =
         "more for long strides, for bodies over 0.25 m in radius, and for some [models](#models)",
     .about = "People see each other up to this distance, which must be at least two strides."},
    {WHOLE(ModelOptions, neighbours), RANGE(1, SCENARIO_MAX_NEIGHBOURS, ""), .fallback = "10",
     .default_note = "more for some [models](#models)",
     .about = "A person heeds this many of the nearest others."},
    {NUMBER(ModelOptions, horizon), RANGE(0.01, 100, "s"), .fallback = "0.3",
     .unless = {{&WITHOUT_CALIBRATION, "2"}}, .about = "People avoid each other this far ahead."},
    {NUMBER(ModelOptions, wall_horizon), RANGE(0.01, 100, "s"), .fallback = "0.2",
     .unless = {{&WITHOUT_CALIBRATION, "0.5"}}, .about = "People avoid walls this far ahead."},
    {NUMBER(ModelOptions, min_girth), RANGE(0.3, 1, ""), .fallback = "0.5",
     .unless = {{&WITHOUT_CALIBRATION, "1"}},
     .about = "People squeeze past each other down to this share of their radius, and 1 keeps "
              "bodies rigid."},
    {"max_speed", &NUMBER_TYPE, RANGE(0.01, 100, "m/s"),
     .default_note = "the highest speed of any person or escalator, times the largest factors "
                     "above 1 of a zone, a slope, a mover and the [model](#models)",
     .about = "Nobody ever moves faster than this."},
    {0}};
const Keys MODEL_KEYS = {"under 'model'", ROWS, .shorthand = "name",
                         .about = "`model: NAME` is short for `model: {name: NAME}`. A stride is "
                                  "`max_speed` × `time.step` plus the largest radius."};

static bool take_published_defaults(const Section *model, ModelOptions *options) {
    const ModelTraits *traits = model->loader->schema.catalogue->models[options->name];
    double range = traits->published_range > 0 ? traits->published_range : options->range;
    double neighbours =
        traits->published_neighbours > 0 ? traits->published_neighbours : options->neighbours;
    bool read = read_number_or(model, key_of(model, "range"), range, &options->range) &&
                read_number_or(model, key_of(model, "neighbours"), neighbours, &neighbours);
    options->neighbours = (int)neighbours;
    return read;
}

bool read_model(const Section *top, Section *model) {
    ModelOptions *options = &top->loader->scenario->model;
    return open_section(top, "model", model) && read_keys(model, options) &&
           (options->calibration != CALIBRATION_NONE || take_published_defaults(model, options));
}

static bool check_unmixed(Loader *loader, const ModelTraits *model) {
    const Scenario *scenario = loader->scenario;
    if (!model->why_unmixed || !scenario_uses_model(scenario, model)) {
        return true;
    }
    for (const Group *group = scenario->groups; group < scenario->groups + scenario->group_count;
         group++) {
        if (group->count > 0 && group_model(scenario, group) != model) {
            return error_input(
                loader->error, group->source,
                "group '%s' has the model '%s', but '%s' %s; give all groups that model, or none",
                group->name, group_model(scenario, group)->name, model->name, model->why_unmixed);
        }
    }
    return true;
}

// A section that no group's model uses is still checked, so that one file serves to compare models.
// It stays out of the echo unless the scenario has it.
static bool read_model_section(const Section *top, const Extension *section) {
    bool read = read_extension(top, section);
    if (!has_key(top, section->key.name) &&
        !scenario_uses_section(top->loader->scenario, section)) {
        json_object_del(top->echo, section->key.name);
    }
    return read;
}

static void divide_step(Loader *loader) {
    Scenario *scenario = loader->scenario;
    scenario->substeps = 1;
    for (int m = 0; m < scenario->catalogue->model_count; m++) {
        const ModelTraits *model = scenario->catalogue->models[m];
        int substeps = model->longest_step && scenario_uses_model(scenario, model)
                           ? (int)ceil(scenario->step / model->longest_step(scenario))
                           : 1;
        if (substeps > scenario->substeps) {
            scenario->substeps = substeps;
            loader->substep_hint = model->substep_hint;
        }
    }
    scenario->step /= scenario->substeps;
}

bool read_model_sections(const Section *top) {
    const Schema *schema = &top->loader->schema;
    for (int m = 0; m < schema->catalogue->model_count; m++) {
        if (!check_unmixed(top->loader, schema->catalogue->models[m])) {
            return false;
        }
    }
    for (const Extension **section = schema->extensions + schema->catalogue->facility_count;
         *section; section++) {
        if (!read_model_section(top, *section)) {
            return false;
        }
    }
    divide_step(top->loader);
    return true;
}
