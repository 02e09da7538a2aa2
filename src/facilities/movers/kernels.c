// The kernel by which people make way for movers.
#include "core/backend/define_kernel.h"
#include "site/conditions.h"

// This runs between the model and the move.
INLINE void kernel_make_way(const KernelContext *context, Batch batch) {
    Bodies bodies = read_bodies(context, batch);
    Vec velocity = read_vec(context->scratch.next_vx, context->scratch.next_vy, batch);
    write_vec(context->scratch.next_vx, context->scratch.next_vy, batch,
              clear_of_movers(context, &bodies, velocity));
}

DEFINE_KERNEL(KERNEL_MAKE_WAY, kernel_make_way, BY_TILE, KernelContext)
