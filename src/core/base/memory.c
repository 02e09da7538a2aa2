#include "core/base/memory.h"

#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "core/base/memory_guard.h"

// A request that overflows fails, as any other that is too large.
static size_t bytes_of(size_t count, size_t size) {
    size_t bytes = 0;
    return __builtin_mul_overflow(count ? count : 1, size, &bytes) ? PTRDIFF_MAX : bytes;
}

void *memory_zeroed(size_t count, size_t size) {
    size_t bytes = bytes_of(count, size);
    return memory_guard_accept(calloc(1, bytes), bytes);
}

// After a failure nobody will use the old block again.
void *memory_resize(void *memory, size_t count, size_t size) {
    size_t bytes = bytes_of(count, size);
    memory_disown(memory);
    void *resized = realloc(memory, bytes);
    if (!resized) {
        free(memory);
    }
    return memory_guard_accept(resized, bytes);
}

void *memory_copy(const void *items, size_t count, size_t size) {
    void *copy = memory_resize(NULL, count, size);
    return count > 0 ? memcpy(copy, items, count * size) : copy;
}

char *memory_copy_text(const char *text) {
    return memory_copy(text, strlen(text) + 1, 1);
}

size_t memory_whole_pages(size_t bytes) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    return bytes ? (bytes + page - 1) / page * page : page;
}

void *memory_pages(size_t bytes) {
    bytes = memory_whole_pages(bytes);
    return memory_guard_accept(aligned_alloc(memory_whole_pages(0), bytes), bytes);
}

void *memory_table(size_t bytes) {
    void *memory = memory_pages(bytes);
    madvise(memory, memory_whole_pages(bytes), MADV_HUGEPAGE); // Only speed depends on it.
    return memset(memory, 0, bytes);
}

void *memory_reserve(void *memory, size_t *capacity, size_t needed, size_t size) {
    if (memory && needed <= *capacity) {
        return memory;
    }
    size_t grown = *capacity + *capacity / 2 + 8;
    *capacity = needed > grown ? needed : grown;
    return memory_resize(memory, *capacity, size);
}

int64_t memory_peak(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss * 1024;
}
