// The `orca` model's entry in the registry.
#include "models/model.h"

extern const Kernel KERNEL_ORCA;

static void steer(void *state, const World *world, const KernelContext *context, Part part) {
    (void)state;

    LAUNCH(world->backend, &KERNEL_ORCA, context, part);
}

const Model orca_model = {.steer = steer};
