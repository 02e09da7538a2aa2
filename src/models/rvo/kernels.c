// The kernel of the `rvo` model.
#include "core/backend/define_kernel.h"
#include "models/rvo/rvo.h"

DEFINE_KERNEL(KERNEL_RVO, kernel_rvo, BY_TILE, RvoArguments)
