// The kernel of the `social-force` model.
#include "core/backend/define_kernel.h"
#include "models/social_force/social_force.h"

DEFINE_KERNEL(KERNEL_SOCIAL_FORCE, kernel_social_force, BY_TILE, SocialForceArguments)
