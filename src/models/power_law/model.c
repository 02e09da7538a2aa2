// The `power-law` model's entry in the registry.
#include "models/model.h"
#include "models/power_law/arguments.h"
#include "models/power_law_numbers.h"

extern const Kernel KERNEL_POWER_LAW;

static void steer(void *state, const World *world, const KernelContext *context, Part part) {
    (void)state;
    PowerLawArguments arguments = {*context, power_law_of(world->scenario)};
    LAUNCH(world->backend, &KERNEL_POWER_LAW, &arguments, part);
}

const Model power_law_model = {.steer = steer};
