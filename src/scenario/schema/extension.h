// How a model or a facility adds a top-level key to the scenario format.
#pragma once

#include "scenario/catalogue.h"
#include "scenario/schema/types.h"

// When a facility's key is read, which decides what its reader can rely on.
typedef enum {
    READ_LAST,          // after the groups, the sources, the guidance and the measures
    READ_AFTER_FLOORS,  // after the floors, stairs, links and zones
    READ_BEFORE_GROUPS, // after the exits and the profiles
    READ_AFTER_GROUPS,  // while more groups may still be added
} ReadStage;

// A top-level key that belongs to a model or a facility.
struct Extension {
    Key key;             // a section or a list, with its table
    size_t storage_size; // bytes that the scenario keeps for it; see scenario_storage()
    ReadStage stage;     // of a facility. The models' sections are read after all of those.
    // NULL for a section whose rows are all that there is to read into the storage.
    bool (*read)(const Section *top, void *storage);
    // Optional. It is called last, when the grid is known.
    bool (*check)(const Section *top);
};
