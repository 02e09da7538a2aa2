// The `continuum` model's entry in the registry.
#include "models/model.h"
#include "models/continuum/continuum_data.h"
#include "routing/potential/potential_solver.h"

extern const Kernel KERNEL_CONTINUUM;

static void steer(void *state, const World *world, const KernelContext *context, Part part) {
    (void)state;
    ContinuumArguments arguments = {*context, crowd_law_of(&world->scenario->potential)};
    LAUNCH(world->backend, &KERNEL_CONTINUUM, &arguments, part);
}

const Model continuum_model = {.steer = steer};
