// The models that a scenario uses. The rest of Throng knows models only through this.
#pragma once

#include "models/model.h"

enum { NO_MODEL = -1 };

// Returns the fields of a person that they need.
FieldSet models_fields(const Scenario *scenario);
// These estimate the models' memory.
int64_t models_tile_bytes(const Scenario *scenario);
int64_t models_person_bytes(const Scenario *scenario);
// Returns the name of one that needs a start without overlaps, or NULL.
const char *models_needing_clear_start(const Scenario *scenario);
// Returns the number of the one that reports how much personal space is lost, or NO_MODEL.
int32_t models_reporting_space(const Scenario *scenario);

typedef struct {
    const Workspace *hooks;
    void *state;
} ActiveWorkspace;

typedef struct {
    const Model *hooks;
    int32_t number; // in the registry
    void *state;    // of its workspace
} ActiveModel;

// It starts zeroed.
typedef struct {
    LIST(ActiveModel) models;
    LIST(ActiveWorkspace) workspaces;
    bool solve_globally;
} Models;

// These call the hooks of the same names.
void models_create(Models *models, World *world);
void models_destroy(Models *models);
void models_prepare(Models *models, World *world);
void models_steer(Models *models, World *world, Part part);
void models_archive(Models *models, Sections *sections);
void models_report(const Models *models, json_t *summary);
