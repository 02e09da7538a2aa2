// The blocks that were allocated for someone, so that they can be freed without knowing what points
// to them. Blocks under a kilobyte are not listed, because they are many and hold little.
//
// The build links with --wrap=free, so that a plain free() takes a block off its list.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// It starts zeroed, and must not move while it has blocks.
typedef struct {
    size_t blocks;
} MemoryOwner;

// The owner may be NULL. Returns false if there is no memory for the entry.
bool memory_owner_add(MemoryOwner *owner, void *block, size_t bytes);
// Takes a block off its list, if it is on one.
void memory_disown(void *block);
// These empty the list. The first frees the blocks too.
void memory_owner_free_all(MemoryOwner *owner);
void memory_owner_forget_all(MemoryOwner *owner);
