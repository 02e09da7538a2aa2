// The `rvo` model's entry in the registry.
#include "models/model.h"
#include "models/rvo/keys.h"
#include "models/rvo/rvo_data.h"

extern const Kernel KERNEL_RVO;

static void steer(void *state, const World *world, const KernelContext *context, Part part) {
    (void)state;
    const RvoOptions *options = rvo_options(world->scenario);
    RvoArguments arguments = {*context, {(float)options->caution, options->samples}};
    LAUNCH(world->backend, &KERNEL_RVO, &arguments, part);
}

const Model rvo_model = {.steer = steer};
