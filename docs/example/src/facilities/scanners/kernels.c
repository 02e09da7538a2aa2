#include "core/backend/define_kernel.h"
#include "facilities/scanners/arguments.h"
#include "site/batch.h"

// Slows the people at one scanner, and counts those whom no scanner has seen before.
INLINE void kernel_scan(const ScanArguments *scanner, Batch batch) {
    const KernelContext *context = &scanner->context;
    if (context->site_data.tile_floor[batch.tile] != scanner->floor) {
        return;
    }
    Vec offset = minus(read_vec(context->people.x, context->people.y, batch),
                       vec_splat(scanner->x, scanner->y));
    Mask near = below(length(offset), splat(scanner->radius));
    Floats speed = read_floats(context->scratch.free_speed, batch);
    write_floats(context->scratch.free_speed, batch,
                 choose(near, minimum(speed, splat(scanner->speed)), speed));

    Ints scanned = read_ints(context->people.is_scanned, batch);
    uint32_t first_time = batch_bits(batch, near & equal_int(scanned, splat_int(0)));
    if (first_time) {
        shared_add(scanner->newly_scanned, count_bits(first_time));
        write_ints(context->people.is_scanned, batch, choose_int(near, splat_int(1), scanned));
    }
}

DEFINE_KERNEL(KERNEL_SCAN, kernel_scan, BY_TILE, ScanArguments)
