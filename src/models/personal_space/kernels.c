// The kernel of the `personal-space` model.
#include "core/backend/define_kernel.h"
#include "models/personal_space/personal_space.h"

DEFINE_KERNEL(KERNEL_PERSONAL_SPACE, kernel_personal_space, BY_TILE, PersonalSpaceArguments)
