// Arrays on a backend that keep their size, and are released together.
#pragma once

#include "core/backend/backend.h"
#include "core/base/memory.h"

typedef struct {
    Backend *backend;
    LIST(void *) arrays;
} DeviceArena;

void *arena_zeroed(DeviceArena *arena, size_t count, size_t size);
// The host's array may be freed as soon as this returns.
void *arena_copy(DeviceArena *arena, const void *host, size_t count, size_t size);
void arena_free(DeviceArena *arena);

#define ARENA_COPY_LIST(arena, list) \
    arena_copy(arena, (list).items, (list).count, sizeof *(list).items)
