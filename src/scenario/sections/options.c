// The settings that are not about a place or a person.
#include <string.h>

#include "core/base/path.h"
#include "scenario/formats/words.h"
#include "scenario/schema/loader.h"

static const ModelOptions CALIBRATED = {
    .range = 2, .neighbours = 10, .horizon = 0.5, .wall_horizon = 0.3, .min_girth = 0.5};
static const ModelOptions PUBLISHED = {
    .range = 3, .neighbours = 10, .horizon = 2, .wall_horizon = 0.5, .min_girth = 1};

#define POWER_LAW_RANGE 7.0 // m, as published

#define FINEST_MAP_CELL 0.25 // m
#define WIDEST_MAP_CELL 2.0  // m; with wider cells, a jam could lie between two probes

enum { FORMAT_VERSION = 1 };

// In the order of their enums. The first is the default.
static const char *const MODELS[] = {"orca",   "lookahead",      "continuum", "continuum-lookahead",
                                     "hybrid", "implicit",       "power-law", "social-force",
                                     "rvo",    "personal-space", NULL};
static const char *const CALIBRATIONS[] = {"design", "laboratory", "none", NULL};
static const char *const ROUTINGS[] = {"shortest", "congestion", NULL};

const char *scenario_model_name(int number) {
    return MODELS[number];
}

bool read_group_model(const Section *item, ModelName *model) {
    int index = (int)item->loader->scenario->model.name;
    bool read =
        !node_find(item->node, "model") || read_choice(item, "model", "model", MODELS, &index);
    *model = (ModelName)index;
    return read;
}

static bool read_routing(const Section *top) {
    int routing = 0;
    bool read = read_choice(top, "routing", "routing", ROUTINGS, &routing);
    top->loader->scenario->routing = (Routing)routing;
    return read;
}

static bool read_version(const Section *top) {
    double version = FORMAT_VERSION;
    if (!read_number(top, "version", (Range){1, 1e9, "", true}, &version)) {
        return false;
    }
    return version == FORMAT_VERSION ||
           refuse(top, node_find(top->node, "version"),
                  "scenario version %.0f is not available in this version of Throng, which reads "
                  "version %d; use a newer Throng",
                  version, FORMAT_VERSION);
}

static bool read_scenario_name(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    const char *stem = pool_keep(&top->loader->scratch, path_stem(scenario->path));
    return read_name(top, stem, &scenario->name);
}

static bool read_seed(const Section *top) {
    const Node *node = node_find(top->node, "seed");
    int64_t seed = 1;
    if (node && !parse_natural(node->text, &seed)) {
        return refuse(top, node, "'seed' must be a whole number from 0 to 2^63 - 1, not %s",
                      describe(top, node));
    }
    top->loader->scenario->seed = (uint64_t)seed;
    json_object_set_new(top->echo, "seed", json_integer(seed));
    return true;
}

static bool read_time(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    scenario->step = 0.1;
    scenario->limit = 3600;
    Section time;
    return open_section(top, "time", &TIME_KEYS, &time) &&
           read_number(&time, "step", (Range){0.001, 1, " s", false}, &scenario->step) &&
           read_number(&time, "limit", (Range){0.001, 1e6, " s", false}, &scenario->limit);
}

// `model: orca` is short for `model: {name: orca}`.
static void expand_model(const Section *top) {
    Node *node = node_find(top->node, "model");
    if (node && node->kind == NODE_TEXT) {
        Node *name = node_new(&top->loader->scratch, NODE_TEXT, node->source);
        name->text = node->text;
        node->kind = NODE_MAP;
        node->text = NULL;
        node_add(node, "name", name);
    }
}

static bool read_model(const Section *top, Section *model) {
    expand_model(top);
    int name = 0;
    int calibration = 0;
    if (!open_section(top, "model", &MODEL_KEYS, model) ||
        !read_choice(model, "name", "model", MODELS, &name) ||
        !read_choice(model, "calibration", "calibration", CALIBRATIONS, &calibration)) {
        return false;
    }
    ModelOptions *options = &top->loader->scenario->model;
    *options = calibration == CALIBRATION_NONE ? PUBLISHED : CALIBRATED;
    options->name = (ModelName)name;
    if (calibration == CALIBRATION_NONE && (name == MODEL_IMPLICIT || name == MODEL_POWER_LAW)) {
        options->range = POWER_LAW_RANGE;
        options->neighbours =
            name == MODEL_POWER_LAW ? SCENARIO_MAX_NEIGHBOURS : options->neighbours;
    }
    options->calibration = (Calibration)calibration;
    const Range horizon = {0.01, 100, " s", false};
    double neighbours = options->neighbours;
    bool read = read_number(model, "range", (Range){0.1, 64, " m", false}, &options->range) &&
                read_number(model, "neighbours", (Range){1, SCENARIO_MAX_NEIGHBOURS, "", true},
                            &neighbours) &&
                read_number(model, "horizon", horizon, &options->horizon) &&
                read_number(model, "wall_horizon", horizon, &options->wall_horizon) &&
                read_number(model, "min_girth", (Range){0.3, 1, "", false}, &options->min_girth);
    options->neighbours = read ? (int)neighbours : 0;
    return read;
}

static bool read_map_cell(const Section *output, double *cell) {
    return read_number(output, "map_cell", (Range){0, WIDEST_MAP_CELL, " m", false}, cell) &&
           (*cell == 0 || *cell >= FINEST_MAP_CELL ||
            refuse(output, node_find(output->node, "map_cell"),
                   "'map_cell' must be from %g to %g m, or 0 for no maps, not %g", FINEST_MAP_CELL,
                   WIDEST_MAP_CELL, *cell));
}

static bool read_output(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    scenario->fps = 2;
    scenario->map_cell = 1;
    scenario->map_interval = 1;
    Section output;
    return open_section(top, "output", &OUTPUT_KEYS, &output) &&
           read_number(&output, "fps", (Range){0, 100, " frames a second", false},
                       &scenario->fps) &&
           read_map_cell(&output, &scenario->map_cell) &&
           read_number(&output, "map_interval", (Range){0.1, 60, " s", false},
                       &scenario->map_interval);
}

bool read_options(const Section *top, Section *model) {
    // The version comes first, since a newer one explains unknown keys.
    return read_version(top) &&
           keys_check(top->node, &TOP_KEYS, &top->loader->scratch, top->loader->error) &&
           read_scenario_name(top) && read_seed(top) && read_time(top) && read_model(top, model) &&
           read_routing(top) && read_output(top);
}
