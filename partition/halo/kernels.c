// The kernels that pack and unpack messages.
#include "core/backend/define_kernel.h"
#include "partition/halo/ghosts_pack.h"
#include "partition/halo/halo_pack.h"

DEFINE_KERNEL(KERNEL_PACK, kernel_pack, BY_PERSON, PackArguments)
DEFINE_KERNEL(KERNEL_UNPACK, kernel_unpack, BY_PERSON, PackArguments)
DEFINE_KERNEL(KERNEL_PACK_TRIALS, kernel_pack_trials, BY_PERSON, PackArguments)
DEFINE_KERNEL(KERNEL_UNPACK_TRIALS, kernel_unpack_trials, BY_PERSON, PackArguments)
DEFINE_KERNEL(KERNEL_COLLECT, kernel_collect, BY_ROW, Transfer)
DEFINE_KERNEL(KERNEL_ADD_UP, kernel_add_up, BY_ROW, Transfer)
