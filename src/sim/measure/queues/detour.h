// Searches for a way round a queue: out of the site, over floor on which nobody is held up, and
// through openings that have capacity to spare. It must keep clear of the queue's head, or it could
// lead through the very neck that people queue for, such as a doorway that is no `door`.
#pragma once

#include "sim/measure/queues/head_area.h"
#include "sim/measure/queues/passages.h"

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
    Passages passages;
    Visit *visits; // by patch, and then by exit
    HeadArea head;
    LIST(int32_t) visited;
    LIST(FrontEntry) front; // a binary heap
    LIST(int32_t) avoided;  // openings
} DetourSearch;

DetourSearch detour_search_create(const Jams *jams, const double *capacities);
void detour_search_free(DetourSearch *search);
// Finds the way by which a member gains most, and returns its visit at the exit. That is valid
// until the next search. It returns NULL if nobody would clearly gain.
const Visit *detour_find(DetourSearch *search, const Queue *queue);
// Does the same again, but also avoids the first opening on the way that ends at `last`.
const Visit *detour_find_another(DetourSearch *search, const Queue *queue, const Visit *last);
// Returns the people a second whom an opening could have passed beyond its own, while a queue
// waits.
double spare_flow(const DetourSearch *search, const Queue *queue, int32_t opening);
