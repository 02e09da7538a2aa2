// Where the people of a group with an area stand.
//
// A jittered lattice covers the area, each slot with a random key, and the slots with the lowest
// keys are taken. Every rank looks only at its own tiles, and the choice is the same on any number.
#pragma once

#include "core/backend/crowd.h"
#include "site/site.h"

typedef struct {
    uint64_t key;
    float x, y;
    int32_t tile, id;
} Slot;

typedef LIST(Slot) SlotList;

// Collective. Keeps clear of walls and of the people already in the sorted crowd.
bool choose_slots(const Site *site, const Crowd *crowd, int32_t group, SlotList *slots,
                  Error *error);
