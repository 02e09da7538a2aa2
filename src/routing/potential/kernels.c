// The kernels of the dynamic potential.
#include "core/backend/define_kernel.h"
#include "routing/potential/cost_field.h"
#include "routing/potential/direction_field.h"
#include "routing/potential/eikonal.h"
#include "routing/potential/eikonal_halo.h"
#include "routing/potential/splat.h"

DEFINE_KERNEL(KERNEL_SPLAT, kernel_splat, BY_ROW, PotentialArguments)
DEFINE_KERNEL(KERNEL_COST_FIELD, kernel_cost_field, BY_ROW, PotentialArguments)
DEFINE_KERNEL(KERNEL_REOPEN, kernel_reopen, BY_TEAM, PotentialArguments)
DEFINE_KERNEL(KERNEL_SWEEP, kernel_sweep, BY_TEAM, PotentialArguments)
DEFINE_KERNEL(KERNEL_EIKONAL_HALO, kernel_eikonal_halo, BY_TEAM, PotentialArguments)
DEFINE_KERNEL(KERNEL_DIRECTION_FIELD, kernel_direction_field, BY_ROW, PotentialArguments)
DEFINE_KERNEL(KERNEL_DIRECTION_RIMS, kernel_direction_rims, BY_TEAM, PotentialArguments)
