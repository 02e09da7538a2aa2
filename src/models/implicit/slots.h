// A batch's part of the implicit solver's slots.
#pragma once

#include "models/implicit/energy.h"
#include "site/batch.h"

// A CPU streams best through a batch's slots side by side, and a GPU's threads through columns.
INLINE float *slot_at(const KernelContext *context, int32_t slot, Batch batch) {
    const Implicit *implicit = implicit_of(context);
    return LANES == 1 ? implicit->slots + slot * implicit->capacity + batch.first
                      : implicit->slots + (int64_t)batch.first * implicit->slot_count +
                            (int64_t)slot * batch.count;
}
INLINE Floats read_slot(const KernelContext *context, int32_t slot, Batch batch) {
    return load_first(slot_at(context, slot, batch), batch.count);
}
INLINE Vec read_slots(const KernelContext *context, int32_t slot, Batch batch) {
    return vec(read_slot(context, slot, batch), read_slot(context, slot + 1, batch));
}
INLINE void write_slot(const KernelContext *context, int32_t slot, Batch batch, Floats value) {
    store_first(slot_at(context, slot, batch), value, batch.count);
}
INLINE void write_slots(const KernelContext *context, int32_t slot, Batch batch, Vec value) {
    write_slot(context, slot, batch, value.x);
    write_slot(context, slot + 1, batch, value.y);
}

// These read and write a slot that holds one integer for the whole batch.
INLINE int32_t read_batch_int(const KernelContext *context, int32_t slot, Batch batch) {
    int32_t value = 0;
    copy_words(&value, slot_at(context, slot, batch), 1);
    return value;
}
INLINE void write_batch_int(const KernelContext *context, int32_t slot, Batch batch,
                            int32_t value) {
    copy_words(slot_at(context, slot, batch), &value, 1);
}

INLINE Vec apply_inverse(const KernelContext *context, int32_t iterate, Batch batch, Vec v) {
    Vec upper = read_slots(context, iterate + ITERATE_INVERSE, batch);
    Vec lower = read_slots(context, iterate + ITERATE_INVERSE + 1, batch);
    return vec(dot(upper, v), dot(lower, v));
}

INLINE WallPlane read_wall_plane(const KernelContext *context, int number, Batch batch) {
    int32_t slot = SLOT_WALLS + number * WALL_SLOTS;
    WallPlane plane = {read_slots(context, slot, batch), read_slot(context, slot + 2, batch),
                       read_slot(context, slot + 3, batch)};
    return plane;
}

INLINE void count_lanes(int64_t *total, Batch batch, Mask lanes) {
    if (batch_bits(batch, lanes)) {
        shared_sum(total, count_bits(batch_bits(batch, lanes)));
    }
}
