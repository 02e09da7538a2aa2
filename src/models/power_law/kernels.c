// The kernel of the `power-law` model.
#include "core/backend/define_kernel.h"
#include "models/power_law/power_law.h"

DEFINE_KERNEL(KERNEL_POWER_LAW, kernel_power_law, BY_TILE, PowerLawArguments)
