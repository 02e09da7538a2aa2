// What models and facilities add to the scenario format. They lie above the reader, which learns of
// them only through the catalogue that it is given.
#pragma once

#include "scenario/scenario.h"

typedef struct Extension Extension; // see scenario/schema/extension.h

// What the reader needs to know of a model. All but the name and the sentence may be left out.
typedef struct ModelTraits {
    const char *name;         // as `model.name` spells it
    const char *about;        // one sentence, in Markdown
    const Extension *section; // its own keys, which several models may share

    // The model's own defaults. 0 leaves the usual one.
    double published_range;   // m, for `model.range` with `calibration: none`
    int published_neighbours; // likewise for `model.neighbours`
    double patience;          // s, for `pace.patience`
    double least_wall_gap;    // m, for `pace.wall_gap`
    double speed_headroom;    // a factor on `model.max_speed`, if people hurry out of the way

    bool heeds_crowd;   // its routes weigh the crowd, whatever `routing` says
    bool is_unyielding; // its people take no share in avoiding, so others avoid them in full
    // Completes "but 'name' ..." for a model that cannot be mixed with others.
    const char *why_unmixed;

    // The longest step in s at which the model is stable. A longer `time.step` is divided.
    double (*longest_step)(const Scenario *scenario);
    const char *substep_hint; // how to avoid that: "lower some.key"
} ModelTraits;

typedef struct Catalogue {
    const ModelTraits *const *models; // the first is the default
    int model_count;
    const Extension *const *facilities;
    int facility_count;
} Catalogue;

static inline const ModelTraits *group_model(const Scenario *scenario, const Group *group) {
    return scenario->catalogue->models[group->model];
}

// Whether a group with anyone in it has the model.
bool scenario_uses_model(const Scenario *scenario, const ModelTraits *model);
// The same for any of the models that share a section.
bool scenario_uses_section(const Scenario *scenario, const Extension *section);
// What the extension's reader stored. It holds the defaults where the scenario lacks the key.
const void *scenario_storage(const Scenario *scenario, const Extension *extension);
