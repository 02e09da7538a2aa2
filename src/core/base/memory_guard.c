#include "core/base/memory_guard.h"

#include <stdlib.h>

static _Thread_local GuardFrame *innermost;

bool guard_frame_enter(GuardFrame *frame, MemoryGuard *guard) {
    if (guard->lost_bytes > 0) {
        return false;
    }
    frame->guard = guard;
    frame->outer = innermost;
    innermost = frame;
    return true;
}

void guard_frame_leave(const GuardFrame *frame) {
    innermost = frame->outer;
}

static MemoryOwner *current_owner(void) {
    return innermost ? innermost->guard->owner : NULL;
}

static _Noreturn void run_out(size_t bytes) {
    if (!innermost) {
        abort();
    }
    innermost->guard->lost_bytes = bytes > 0 ? bytes : 1;
    longjmp(innermost->landing, 1);
}

MemoryGuard memory_guard_for_threads(void) {
    return (MemoryGuard){.owner = current_owner()};
}

void memory_guard_pass_on(const MemoryGuard *guard) {
    if (guard->lost_bytes > 0) {
        run_out(guard->lost_bytes);
    }
}

bool memory_guard_has_failed(const MemoryGuard *guard, Error *error) {
    if (guard->lost_bytes == 0) {
        return false;
    }
    *error = (Error){0};
    error_failure(error, "out of memory while asking for %.0f MB more",
                  (double)guard->lost_bytes / 1e6);
    return true;
}

void *memory_guard_accept(void *block, size_t bytes) {
    if (!block || !memory_owner_add(current_owner(), block, bytes)) {
        free(block);
        run_out(bytes);
    }
    return block;
}
