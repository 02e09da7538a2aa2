// The `social-force` model's entry in the registry.
#include "models/model.h"
#include "models/social_force/keys.h"
#include "models/social_force/social_force_data.h"

extern const Kernel KERNEL_SOCIAL_FORCE;

static void steer(void *state, const World *world, const KernelContext *context, Part part) {
    (void)state;
    const SocialForceOptions *options = social_force_options(world->scenario);
    SocialForceArguments arguments = {*context,
                                      {.strength = (float)(options->strength / options->mass),
                                       .falloff = (float)options->falloff,
                                       .stiffness = (float)(options->stiffness / options->mass),
                                       .friction = (float)(options->friction / options->mass),
                                       .relaxation = (float)options->relaxation}};
    LAUNCH(world->backend, &KERNEL_SOCIAL_FORCE, &arguments, part);
}

const Model social_force_model = {.steer = steer};
