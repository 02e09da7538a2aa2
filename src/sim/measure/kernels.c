// The kernels that measure the crowd.
#include "core/backend/define_kernel.h"
#include "sim/measure/find_stalls.h"
#include "sim/measure/mapping.h"
#include "sim/measure/queues/sample_tracers.h"
#include "sim/measure/record.h"

DEFINE_KERNEL(KERNEL_REMAINING, kernel_remaining, BY_PERSON, RecordingArguments)
DEFINE_KERNEL(KERNEL_FRAME, kernel_frame, BY_PERSON, RecordingArguments)
DEFINE_KERNEL(KERNEL_AREAS, kernel_areas, BY_TILE, RecordingArguments)
DEFINE_KERNEL(KERNEL_STALLS, kernel_stalls, BY_TILE, StallArguments)
DEFINE_KERNEL(KERNEL_TRACERS, kernel_tracers, BY_TILE, TracerArguments)
DEFINE_KERNEL(KERNEL_MAP, kernel_map, BY_ROW, MapArguments)
