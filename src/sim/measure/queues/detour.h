// Searches for a way round a queue: out of the site, over floor on which nobody is held up, and
// through openings that have capacity to spare.
#pragma once

#include "sim/measure/queues/jams.h"

// Someone in a queue.
typedef struct {
    int32_t jam, opening;
    int32_t group; // the first whose exits and speed are those of their own
    int32_t entry;
    float wait; // s that they then took to get out
} QueueMember;

// The people of one jam who passed the same opening next, and may use the same exits.
typedef struct {
    const QueueMember *members;
    size_t count;
    const Group *group;
    double wait; // s until the last was out
} Queue;

// A patch on the best way found to it.
typedef struct {
    float loss;     // s of walking to here, less the member's wait; INFINITY where not reached
    int32_t member; // who walks it
    int32_t from;   // the patch before, or NO_PATCH
    int32_t edge;   // from there
} Visit;

typedef struct {
    float loss;
    int32_t patch;
} FrontEntry;

typedef struct {
    const Jams *jams;
    const double *capacities; // by opening
    Visit *visits;            // by patch, and then one for outside
    LIST(int32_t) visited;
    LIST(FrontEntry) front; // a binary heap
    LIST(int32_t) avoided;  // openings that the caller rules out
} DetourSearch;

DetourSearch detour_search_create(const Jams *jams, const double *capacities);
void detour_search_free(DetourSearch *search);
// Finds the way by which a member gains most, and returns its visit outside. That is valid until
// the next search. It returns NULL if nobody would clearly gain.
const Visit *detour_find(DetourSearch *search, const Queue *queue);
// Returns the people a second whom an opening could have passed beyond its own, while a queue waits.
double spare_flow(const DetourSearch *search, const Queue *queue, int32_t opening);
