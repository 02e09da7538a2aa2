// The `personal-space` model's entry in the registry.
#include "models/model.h"
#include "models/personal_space/keys.h"
#include "models/personal_space/personal_space_data.h"

extern const Kernel KERNEL_PERSONAL_SPACE;

static void steer(void *state, const World *world, const KernelContext *context, Part part) {
    (void)state;
    const PersonalSpaceOptions *options = personal_space_options(world->scenario);
    PersonalSpaceArguments arguments = {*context,
                                        {(float)options->idle_radius, (float)options->moving_radius,
                                         (float)options->stretch, (float)options->pull,
                                         (float)options->resistance, (float)options->variety}};
    LAUNCH(world->backend, &KERNEL_PERSONAL_SPACE, &arguments, part);
}

const Model personal_space_model = {.steer = steer, .reports_space_lost = true};
