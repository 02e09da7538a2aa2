#include "core/backend/device_arena.h"

static void *hold(DeviceArena *arena, size_t bytes) {
    void *memory = arena->backend->calls->allocate(arena->backend, bytes);
    LIST_PUSH(arena->arrays, memory);
    return memory;
}

void *arena_zeroed(DeviceArena *arena, size_t count, size_t size) {
    void *memory = hold(arena, count * size);
    arena->backend->calls->clear(arena->backend, memory, count * size);
    return memory;
}

void *arena_copy(DeviceArena *arena, const void *host, size_t count, size_t size) {
    Backend *backend = arena->backend;
    void *memory = hold(arena, count * size);
    backend->calls->copy(backend, memory, host, count * size, COPY_IN);
    backend->calls->wait(backend);
    return memory;
}

void arena_free(DeviceArena *arena) {
    for (size_t a = 0; a < arena->arrays.count; a++) {
        arena->backend->calls->release(arena->backend, arena->arrays.items[a]);
    }
    free(arena->arrays.items);
    *arena = (DeviceArena){0};
}
