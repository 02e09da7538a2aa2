// Host memory. Callers never see NULL: memory_guard.h says what happens instead.
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

void *memory_zeroed(size_t count, size_t size) __attribute__((returns_nonnull));
void *memory_resize(void *memory, size_t count, size_t size) __attribute__((returns_nonnull));
void *memory_copy(const void *items, size_t count, size_t size) __attribute__((returns_nonnull));
char *memory_copy_text(const char *text) __attribute__((returns_nonnull));
// Rounds up, to one page at least.
size_t memory_whole_pages(size_t bytes);
// Allocates whole pages, which are not initialised and are shared with no other allocation.
void *memory_pages(size_t bytes) __attribute__((returns_nonnull));
// Allocates a zeroed table that is read at random. It starts on a cache line, and asks for huge
// pages.
void *memory_table(size_t bytes) __attribute__((returns_nonnull));
// Makes room for `needed` items, growing by half so that appending is cheap.
void *memory_reserve(void *memory, size_t *capacity, size_t needed, size_t size)
    __attribute__((returns_nonnull));

// Returns the process's peak resident memory in bytes.
int64_t memory_peak(void);

#define NEW(type, count) ((type *)memory_zeroed((size_t)(count), sizeof(type)))

// A growing array. Starts zeroed; release it with free(list.items).
#define LIST(type)       \
    struct {             \
        type *items;     \
        size_t count;    \
        size_t capacity; \
    }
#define LIST_RESERVE(list, needed) \
    ((list).items = memory_reserve((list).items, &(list).capacity, (needed), sizeof *(list).items))
#define LIST_PUSH(list, ...)                                                           \
    (LIST_RESERVE(list, (list).count + 1), (list).items[(list).count] = (__VA_ARGS__), \
     (list).count++)
