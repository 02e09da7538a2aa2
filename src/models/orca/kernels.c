// The kernel of the `orca` model.
#include "core/backend/define_kernel.h"
#include "models/orca/orca.h"

DEFINE_KERNEL(KERNEL_ORCA, kernel_orca, BY_TILE, KernelContext)
