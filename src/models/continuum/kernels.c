// The kernel of the `continuum` model.
#include "core/backend/define_kernel.h"
#include "models/continuum/continuum.h"

DEFINE_KERNEL(KERNEL_CONTINUUM, kernel_continuum, BY_TILE, ContinuumArguments)
