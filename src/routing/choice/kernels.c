// The kernels of route choice.
#include "core/backend/define_kernel.h"
#include "routing/choice/following.h"
#include "routing/choice/reconsidering.h"

DEFINE_KERNEL(KERNEL_FOLLOW_CHOICE, kernel_follow_choice, BY_TILE, ChoiceArguments)
DEFINE_KERNEL(KERNEL_COUNT_QUEUES, kernel_count_queues, BY_TILE, ChoiceArguments)
DEFINE_KERNEL(KERNEL_FIND_GAINS, kernel_find_gains, BY_TILE, ChoiceArguments)
DEFINE_KERNEL(KERNEL_CHANGE_ROUTES, kernel_change_routes, BY_TILE, ChoiceArguments)
DEFINE_KERNEL(KERNEL_DIVIDE_FILES, kernel_divide_files, BY_TILE, ChoiceArguments)
