// The jams at one check. A jam is a connected crowd of people who are held up. It ends at walls and
// at shut doors.
#pragma once

#include "sim/measure/queues/hindsight.h"

// Its arrays go by patch.
typedef struct {
    const Hindsight *hindsight;
    size_t check;
    uint8_t *marks;
    int32_t *parent;      // a forest, whose roots name the jams
    int32_t *held;        // tracers who are held up there
    int32_t *away;        // at a root: the tracers who get away
    LIST(int32_t) marked; // the patches that have to be cleared for another check
} Jams;

Jams jams_create(const Hindsight *hindsight);
void jams_free(Jams *jams);
void jams_find(Jams *jams, size_t check);

// Returns the jam that a patch is in or beside, as one of its patches; or else the patch itself.
int32_t jam_of(const Jams *jams, int32_t patch);
// Whether people are held up in a patch.
bool is_jammed(const Jams *jams, int32_t patch);
bool is_in_jam(const Jams *jams, int32_t patch);
// Returns how many tracers get away from the jam at a patch before the next check.
int32_t jam_outflow(const Jams *jams, int32_t patch);
