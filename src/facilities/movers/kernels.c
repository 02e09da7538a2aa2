#include "core/backend/define_kernel.h"
#include "site/conditions.h"

// This runs between the model and the move.
INLINE void kernel_make_way(const KernelContext *step, Batch batch) {
    Bodies bodies = read_bodies(step, batch);
    Vec velocity = read_vec(step->scratch.next_vx, step->scratch.next_vy, batch);
    write_vec(step->scratch.next_vx, step->scratch.next_vy, batch,
              clear_of_movers(step, &bodies, velocity));
}

DEFINE_KERNEL(KERNEL_MAKE_WAY, kernel_make_way, BY_TILE, KernelContext)
