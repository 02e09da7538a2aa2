// Where the head of a queue is. That is often not at its opening, but at a neck before it.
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
    double flow; // people a second who passed the opening meanwhile
} Queue;

// The patches in which a queue's members were last held up, or next seen.
typedef struct {
    const Jams *jams;
    int32_t *stamps; // by patch: the latest queue that had its head there
    int32_t stamp;
    double widest_neck; // m that a neck with the queue's flow can have
} HeadArea;

HeadArea head_area_create(const Jams *jams);
void head_area_free(HeadArea *area);
void head_area_find(HeadArea *area, const Queue *queue);

static inline bool is_at_head(const HeadArea *area, int32_t patch) {
    return area->stamps[patch] == area->stamp;
}
