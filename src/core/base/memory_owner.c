// One hash table, with linear probing, holds the blocks of all owners. It has pages of its own,
// because entries on the heap would keep freed blocks from joining.
#include "core/base/memory_owner.h"

#include <malloc.h>
#include <pthread.h>
#include <stdint.h>
#include <sys/mman.h>

enum { SMALLEST_LISTED = 1024 /* bytes */, FIRST_SLOTS = 1024 };

typedef struct {
    void *block; // NULL in a free slot
    MemoryOwner *owner;
} Slot;

typedef struct {
    Slot *slots;
    size_t size; // a power of two, at least twice the count
    size_t count;
} Table;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Table table;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
void __real_free(void *block);
void __wrap_free(void *block);

void __wrap_free(void *block) {
    memory_disown(block);
    __real_free(block);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static Slot *next_slot(Slot *slot) {
    return slot + 1 < table.slots + table.size ? slot + 1 : table.slots;
}

// Returns the block's slot, or the free one that it would get.
static Slot *slot_of(const void *block) {
    Slot *slot = table.slots + ((uintptr_t)block * UINT64_C(0x9E3779B97F4A7C15) >> 32) % table.size;
    while (slot->block && slot->block != block) {
        slot = next_slot(slot);
    }
    return slot;
}

static bool grow(void) {
    Table old = table;
    size_t size = old.size ? 2 * old.size : FIRST_SLOTS;
    Slot *slots =
        mmap(NULL, size * sizeof(Slot), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (slots == MAP_FAILED) {
        return false;
    }
    table = (Table){slots, size, old.count};
    for (size_t s = 0; s < old.size; s++) {
        if (old.slots[s].block) {
            *slot_of(old.slots[s].block) = old.slots[s];
        }
    }
    if (old.slots) {
        munmap(old.slots, old.size * sizeof(Slot));
    }
    return true;
}

// The entries that follow are put in again, so that no gap hides them.
static void vacate(Slot *slot) {
    slot->owner->blocks--;
    table.count--;
    *slot = (Slot){0};
    for (slot = next_slot(slot); slot->block; slot = next_slot(slot)) {
        Slot entry = *slot;
        *slot = (Slot){0};
        *slot_of(entry.block) = entry;
    }
}

bool memory_owner_add(MemoryOwner *owner, void *block, size_t bytes) {
    if (!owner || bytes < SMALLEST_LISTED) {
        return true;
    }
    pthread_mutex_lock(&lock);
    bool has_room = 2 * table.count < table.size || grow();
    if (has_room) {
        *slot_of(block) = (Slot){block, owner};
        table.count++;
        owner->blocks++;
    }
    pthread_mutex_unlock(&lock);
    return has_room;
}

void memory_disown(void *block) {
    if (!block || malloc_usable_size(block) < SMALLEST_LISTED) {
        return;
    }
    pthread_mutex_lock(&lock);
    Slot *slot = table.count > 0 ? slot_of(block) : NULL;
    if (slot && slot->block) {
        vacate(slot);
    }
    pthread_mutex_unlock(&lock);
}

static void empty(MemoryOwner *owner, bool frees) {
    pthread_mutex_lock(&lock);
    for (Slot *slot = table.slots; owner->blocks > 0; slot = next_slot(slot)) {
        while (slot->owner == owner) {
            __real_free(frees ? slot->block : NULL);
            vacate(slot);
        }
    }
    pthread_mutex_unlock(&lock);
}

void memory_owner_free_all(MemoryOwner *owner) {
    empty(owner, true);
}

void memory_owner_forget_all(MemoryOwner *owner) {
    empty(owner, false);
}
