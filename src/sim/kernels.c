// The kernel that moves people.
#include "core/backend/define_kernel.h"
#include "sim/move.h"

DEFINE_KERNEL(KERNEL_MOVE, kernel_move, BY_RUN, RecordingArguments)
