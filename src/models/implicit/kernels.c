// The kernels of the `implicit` model.
#include "core/backend/define_kernel.h"
#include "models/implicit/descent.h"
#include "models/implicit/sums.h"
#include "models/implicit/warm_start.h"

DEFINE_KERNEL(KERNEL_WARM_START, kernel_warm_start, BY_TILE, ImplicitArguments)
DEFINE_KERNEL(KERNEL_NEIGHBOUR_LIST, kernel_neighbour_list, BY_TILE, ImplicitArguments)
DEFINE_KERNEL(KERNEL_BACK_OFF, kernel_back_off, BY_TILE, ImplicitArguments)
DEFINE_KERNEL(KERNEL_PROPOSE, kernel_propose, BY_TILE, ImplicitArguments)
DEFINE_KERNEL(KERNEL_SCREEN, kernel_screen, BY_TILE, ImplicitArguments)
DEFINE_KERNEL(KERNEL_EVALUATE, kernel_evaluate, BY_TILE, ImplicitArguments)
DEFINE_KERNEL(KERNEL_SUMS, kernel_sums, BY_ROW, ImplicitArguments)
DEFINE_KERNEL(KERNEL_COMMIT, kernel_commit, BY_TILE, ImplicitArguments)
