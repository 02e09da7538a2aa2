// Memory that is released all at once, so that a loader may give up anywhere without leaking.
#pragma once

#include "core/base/memory.h"

// Starts zeroed.
typedef struct ScenarioStore {
    LIST(void *) blocks;
} Pool;

// Takes over a block from malloc, and returns it.
void *pool_keep(Pool *pool, void *block);
char *pool_format(Pool *pool, const char *format, ...)
    __attribute__((format(printf, 2, 3), returns_nonnull));
void pool_release(Pool *pool);

#define POOL_NEW(pool, type, count) ((type *)pool_keep(pool, NEW(type, count)))
