// What happens when memory runs out.
//
// No caller of memory.h checks for NULL. A failed allocation instead jumps to the innermost guard
// of its thread. That skips all clean-up, and leaves the data half built, so the guard's owner has
// a list of the blocks that were allocated for it, and frees those.
#pragma once

#include <setjmp.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "core/base/error.h"
#include "core/base/memory_owner.h"

// It starts zeroed, but for the owner.
typedef struct {
    MemoryOwner *owner;       // of what is allocated under it; may be NULL
    atomic_size_t lost_bytes; // what the failed allocation asked for, or 0
} MemoryGuard;

typedef struct GuardFrame {
    jmp_buf landing;
    MemoryGuard *guard;
    struct GuardFrame *outer;
} GuardFrame;

// Evaluates an expression, unless memory has run out under that guard already. No jump may leave an
// OpenMP region, so a parallel loop that allocates guards its body with memory_guard_for_threads.
#define MEMORY_GUARD(guard, expression)               \
    do {                                              \
        GuardFrame guard_frame;                       \
        if (guard_frame_enter(&guard_frame, guard)) { \
            if (setjmp(guard_frame.landing) == 0) {   \
                (void)(expression);                   \
            }                                         \
            guard_frame_leave(&guard_frame);          \
        }                                             \
    } while (0)

bool guard_frame_enter(GuardFrame *frame, MemoryGuard *guard);
void guard_frame_leave(const GuardFrame *frame);

// Call these before and after a parallel region. The second passes a failure on to the outer guard.
MemoryGuard memory_guard_for_threads(void);
void memory_guard_pass_on(const MemoryGuard *guard);

// Returns true if memory has run out, and then replaces the error.
bool memory_guard_has_failed(const MemoryGuard *guard, Error *error);

// For memory.c. Returns the block, which is now the owner's, or jumps if it is NULL. Without a
// guard, that aborts.
void *memory_guard_accept(void *block, size_t bytes) __attribute__((returns_nonnull));
