#include "core/base/memory_owner.h"

#include <malloc.h>
#include <pthread.h>
#include <search.h>
#include <stdint.h>

enum { SMALLEST_LISTED = 1024 }; // bytes

typedef struct OwnedBlock {
    void *block;
    LIST_ENTRY(OwnedBlock) others;
} OwnedBlock;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
void __real_free(void *block);
void __wrap_free(void *block);

void __wrap_free(void *block) {
    memory_disown(block);
    __real_free(block);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void *all_blocks; // of every owner, as a tree for tsearch()

static int by_address(const void *a, const void *b) {
    uintptr_t one = (uintptr_t)((const OwnedBlock *)a)->block;
    uintptr_t other = (uintptr_t)((const OwnedBlock *)b)->block;
    return (one > other) - (one < other);
}

bool memory_owner_add(MemoryOwner *owner, void *block, size_t bytes) {
    if (!owner || bytes < SMALLEST_LISTED) {
        return true;
    }
    OwnedBlock *entry = malloc(sizeof *entry);
    if (!entry) {
        return false;
    }
    entry->block = block;
    pthread_mutex_lock(&lock);
    bool added = tsearch(entry, &all_blocks, by_address) != NULL;
    if (added) {
        LIST_INSERT_HEAD(&owner->blocks, entry, others);
    } else {
        __real_free(entry);
    }
    pthread_mutex_unlock(&lock);
    return added;
}

void memory_disown(void *block) {
    if (!block || malloc_usable_size(block) < SMALLEST_LISTED) {
        return;
    }
    pthread_mutex_lock(&lock);
    OwnedBlock **found = tfind(&(OwnedBlock){.block = block}, &all_blocks, by_address);
    if (found) {
        OwnedBlock *entry = *found;
        tdelete(entry, &all_blocks, by_address);
        LIST_REMOVE(entry, others);
        __real_free(entry);
    }
    pthread_mutex_unlock(&lock);
}

void memory_owner_free_all(MemoryOwner *owner) {
    while (!LIST_EMPTY(&owner->blocks)) {
        __wrap_free(LIST_FIRST(&owner->blocks)->block);
    }
}

void memory_owner_forget_all(MemoryOwner *owner) {
    while (!LIST_EMPTY(&owner->blocks)) {
        memory_disown(LIST_FIRST(&owner->blocks)->block);
    }
}
