#include "core/base/memory.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "core/base/error.h"

static void *checked(void *memory, size_t count, size_t size) {
    if (!memory) {
        fprintf(stderr, "throng: out of memory while asking for %.0f MB more\n",
                (double)count * (double)size / 1e6);
        _Exit(STATUS_FAILURE);
    }
    return memory;
}

void *memory_zeroed(size_t count, size_t size) {
    return checked(calloc(count ? count : 1, size), count, size);
}

void *memory_resize(void *memory, size_t count, size_t size) {
    return checked(reallocarray(memory, count ? count : 1, size), count, size);
}

char *memory_copy_text(const char *text) {
    return checked(strdup(text), strlen(text), 1);
}

size_t memory_whole_pages(size_t bytes) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    return bytes ? (bytes + page - 1) / page * page : page;
}

void *memory_pages(size_t bytes) {
    return checked(aligned_alloc(memory_whole_pages(0), memory_whole_pages(bytes)), bytes, 1);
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
