// The kernels of the waypoints.
#include "core/backend/define_kernel.h"
#include "facilities/waypoints/overflow.h"

DEFINE_KERNEL(KERNEL_WAYPOINTS, kernel_waypoints, BY_TILE, WaypointArguments)
DEFINE_KERNEL(KERNEL_OVERFLOW, kernel_overflow, BY_TILE, WaypointArguments)
DEFINE_KERNEL(KERNEL_NEXT_LEG, kernel_next_leg, BY_PERSON, KernelContext)
