#include "models/model.h"
#include "models/headway/arguments.h"
#include "models/headway/keys.h"

extern const Kernel KERNEL_HEADWAY;

static void steer(void *state, const World *world, const KernelContext *context, Part part) {
    (void)state;
    const HeadwayOptions *options = scenario_storage(world->scenario, &headway_section);
    HeadwayArguments arguments = {*context, (float)options->time_gap,
                                  (float)world->scenario->model.elbow_gap};
    LAUNCH(world->backend, &KERNEL_HEADWAY, &arguments, part);
}

const Model headway_model = {.steer = steer};
