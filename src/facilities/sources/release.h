// Releases the people of sources when they are due and there is room. Every rank draws the same
// candidate places. The rank that owns a place checks whether it is free, and one global sum tells
// the others. So each rank knows who enters, and adds those in its tiles and its halo.
#pragma once

#include "facilities/sources/entrances.h"
#include "facilities/sources/sources.h"

typedef struct {
    int32_t group;
    Entrances entrances;
    int32_t *order; // of listed people: those who have entered, then the others as they fall due
} SourceQueue;

typedef struct {
    const Site *site;
    SourceQueue *queues;
    Release *releases; // by source, like the queues
    int count;
    int64_t to_come;     // people, due or not
    float longest_delay; // s at which the last who entered sets off
    Buffer vacancies;
} Sources;

// Collective. The crowd must be sorted, and is left sorted.
void sources_release(Sources *sources, World *world);
// Returns the person at that place in a source's queue. Only a listed person has a position yet.
Person sources_person(const Sources *sources, int source, int32_t place);
