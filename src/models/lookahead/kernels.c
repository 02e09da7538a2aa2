// The kernels of the lookahead models.
#include "core/backend/define_kernel.h"
#include "models/lookahead/clustering.h"
#include "models/lookahead/hybrid.h"

DEFINE_KERNEL(KERNEL_LOOKAHEAD, kernel_lookahead, BY_TILE, LookaheadArguments)
DEFINE_KERNEL(KERNEL_DEPOSIT, kernel_deposit, BY_TILE, LookaheadArguments)
DEFINE_KERNEL(KERNEL_CLUSTER, kernel_cluster, BY_ROW, LookaheadArguments)
