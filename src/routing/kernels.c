// The kernels that choose each person's direction.
#include "core/backend/define_kernel.h"
#include "routing/direction.h"

DEFINE_KERNEL(KERNEL_REPLAN, kernel_replan, BY_TILE, KernelContext)
DEFINE_KERNEL(KERNEL_ROUTE, kernel_route, BY_TILE, KernelContext)
