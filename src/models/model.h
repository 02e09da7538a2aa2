// What a model gives the simulation. A model turns each person's preferred direction into the
// velocity that they ask for. It does not move anyone, so no model can put a person through a wall.
#pragma once

#include <jansson.h>

#include "core/base/sections.h"
#include "models/registry.h"
#include "site/world.h"

// The memory that a model keeps between launches. Models that name the same workspace share one.
// Any hook may be NULL. All but the estimates are collective.
typedef struct {
    size_t bytes; // of the state that the hooks get, which starts zeroed
    // For the rank's present tiles. After a repartition the workspace is destroyed and made again.
    void (*create)(void *state, World *world);
    void (*destroy)(void *state);
    // Once a step, while everyone is still where they were.
    void (*prepare)(void *state, World *world);
    // Writes or reads what must outlast a repartition or a checkpoint.
    void (*archive)(void *state, Sections *sections);
    // Adds keys to summary.json.
    void (*report)(const void *state, json_t *summary);
    // Estimates of the memory for each tile and each person.
    int64_t (*tile_bytes)(const Scenario *scenario);
    int64_t (*person_bytes)(const Scenario *scenario);
} Workspace;

typedef struct {
    // Writes `Scratch.next_vx` and `next_vy` for a part of the rank's people. The context says
    // whose model this is, and has its speed rule. `state` is the workspace's, or NULL.
    void (*steer)(void *state, const World *world, const KernelContext *context, Part part);
    FieldSet fields; // that it needs on request
    const Workspace *workspace;
    // It solves for the people of all ranks at once, so `steer` is collective and gets all of the
    // rank's people. Nothing may change its velocities, so it avoids movers by itself.
    bool solves_globally;
    bool needs_clear_start;  // no body may overlap another or a wall when it is placed
    bool reports_space_lost; // in `Scratch.space_lost`, for the trajectory
} Model;

#define DECLARE_MODEL(name) extern const Model name##_model;
FOR_EACH_MODEL(DECLARE_MODEL)
