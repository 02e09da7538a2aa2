#include "models/models.h"

#include "models/encounters.h"
#include "scenario/catalogue.h"

#define MODEL_ROW(name) &name##_model,
static const Model *const MODELS[] = {FOR_EACH_MODEL(MODEL_ROW)};
enum { REGISTERED = sizeof MODELS / sizeof(const Model *) };

// Returns the number of the first model in use after that one, or NO_MODEL.
static int32_t next_in_use(const Scenario *scenario, int32_t before) {
    for (int32_t number = before + 1; number < REGISTERED; number++) {
        if (scenario_uses_model(scenario, scenario->catalogue->models[number])) {
            return number;
        }
    }
    return NO_MODEL;
}

#define FOR_MODELS_IN_USE(number, scenario)                                      \
    for (int32_t number = next_in_use(scenario, NO_MODEL); (number) != NO_MODEL; \
         (number) = next_in_use(scenario, number))

// Whether a model is the first in use to name its workspace.
static bool brings_workspace(const Scenario *scenario, int32_t model) {
    FOR_MODELS_IN_USE(number, scenario) {
        if (MODELS[number]->workspace == MODELS[model]->workspace) {
            return MODELS[model]->workspace && number == model;
        }
    }
    return false;
}

FieldSet models_fields(const Scenario *scenario) {
    FieldSet fields = scenario->model.min_girth < 1 ? FIELD(shoulder_strain) : 0;
    if (scenario->model.calibration != CALIBRATION_NONE && has_encounters(scenario)) {
        fields |= FIELD(precedence) | FIELD(held_time);
    }
    FOR_MODELS_IN_USE(number, scenario) {
        fields |= MODELS[number]->fields;
    }
    return fields;
}

int64_t models_tile_bytes(const Scenario *scenario) {
    int64_t bytes = 0;
    FOR_MODELS_IN_USE(number, scenario) {
        if (brings_workspace(scenario, number) && MODELS[number]->workspace->tile_bytes) {
            bytes += MODELS[number]->workspace->tile_bytes(scenario);
        }
    }
    return bytes;
}

int64_t models_person_bytes(const Scenario *scenario) {
    int64_t bytes = 0;
    FOR_MODELS_IN_USE(number, scenario) {
        if (brings_workspace(scenario, number) && MODELS[number]->workspace->person_bytes) {
            bytes += MODELS[number]->workspace->person_bytes(scenario);
        }
    }
    return bytes;
}

const char *models_needing_clear_start(const Scenario *scenario) {
    FOR_MODELS_IN_USE(number, scenario) {
        if (MODELS[number]->needs_clear_start) {
            return scenario->catalogue->models[number]->name;
        }
    }
    return NULL;
}

int32_t models_reporting_space(const Scenario *scenario) {
    FOR_MODELS_IN_USE(number, scenario) {
        if (MODELS[number]->reports_space_lost) {
            return number;
        }
    }
    return NO_MODEL;
}

// Returns the state of the workspace, which it makes if no other model has.
static void *open_workspace(Models *models, const Workspace *hooks, World *world) {
    for (size_t w = 0; w < models->workspaces.count; w++) {
        if (models->workspaces.items[w].hooks == hooks) {
            return models->workspaces.items[w].state;
        }
    }
    void *state = memory_zeroed(1, hooks->bytes);
    LIST_PUSH(models->workspaces, (ActiveWorkspace){hooks, state});
    if (hooks->create) {
        hooks->create(state, world);
    }
    return state;
}

void models_create(Models *models, World *world) {
    assert(models->models.count == 0);
    FOR_MODELS_IN_USE(number, world->scenario) {
        const Model *model = MODELS[number];
        void *state = model->workspace ? open_workspace(models, model->workspace, world) : NULL;
        LIST_PUSH(models->models, (ActiveModel){model, number, state});
        models->solve_globally |= model->solves_globally;
    }
    assert(!models->solve_globally || models->models.count == 1);
}

void models_destroy(Models *models) {
    for (size_t w = 0; w < models->workspaces.count; w++) {
        ActiveWorkspace workspace = models->workspaces.items[w];
        if (workspace.hooks->destroy) {
            workspace.hooks->destroy(workspace.state);
        }
        free(workspace.state);
    }
    free(models->workspaces.items);
    free(models->models.items);
    *models = (Models){0};
}

void models_prepare(Models *models, World *world) {
    for (size_t w = 0; w < models->workspaces.count; w++) {
        ActiveWorkspace workspace = models->workspaces.items[w];
        if (workspace.hooks->prepare) {
            workspace.hooks->prepare(workspace.state, world);
        }
    }
}

void models_steer(Models *models, World *world, Part part) {
    KernelContext context = *world_context(world);
    for (size_t m = 0; m < models->models.count; m++) {
        ActiveModel model = models->models.items[m];
        context.model = models->models.count > 1 ? model.number : EVERY_MODEL;
        context.pace = world->scenario->paces[model.number];
        model.hooks->steer(model.state, world, &context, part);
    }
}

void models_archive(Models *models, Sections *sections) {
    for (size_t w = 0; w < models->workspaces.count; w++) {
        ActiveWorkspace workspace = models->workspaces.items[w];
        if (workspace.hooks->archive) {
            workspace.hooks->archive(workspace.state, sections);
        }
    }
}

void models_report(const Models *models, json_t *summary) {
    for (size_t w = 0; w < models->workspaces.count; w++) {
        ActiveWorkspace workspace = models->workspaces.items[w];
        if (workspace.hooks->report) {
            workspace.hooks->report(workspace.state, summary);
        }
    }
}
