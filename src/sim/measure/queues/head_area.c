#include "sim/measure/queues/head_area.h"

// The share of a queue's wait within which those leave who show its head. The last walk off from
// wherever they stand.
#define TELLING_SHARE 0.75
#define NECK_MARGIN 1.2 // times the width that a flow needs
// A shorter queue, and tracers that are sparser, leave gaps in the area unless it is widened.
enum { LONG_QUEUE = 100 /* tracers */, DENSE_TRACERS = 2 /* one in */ };

HeadArea head_area_create(const Jams *jams) {
    return (HeadArea){.jams = jams, .stamps = NEW(int32_t, jams->hindsight->graph->patches.count)};
}

void head_area_free(HeadArea *area) {
    free(area->stamps);
}

// Returns the tracers who are held up in the patch, unless it is part of the area already.
static int32_t add_patch(HeadArea *area, int32_t patch) {
    if (patch == NO_PATCH || is_at_head(area, patch)) {
        return 0;
    }
    area->stamps[patch] = area->stamp;
    return area->jams->held[patch];
}

// Adds a patch, and with `widens` its neighbours before any opening.
static int32_t add_place(HeadArea *area, int32_t patch, bool widens) {
    const WalkGraph *graph = area->jams->hindsight->graph;
    int32_t held = add_patch(area, patch);
    if (patch == NO_PATCH || !widens) {
        return held;
    }
    for (const WalkEdge *edge = first_edge(graph, patch); edge < end_of_edges(graph, patch);
         edge++) {
        held += edge->opening == NO_OPENING ? add_patch(area, edge->to) : 0;
    }
    return held;
}

// Those who share the neck but make for other openings add to its flow.
static double widest_neck(const HeadArea *area, const Queue *queue, int32_t held) {
    const Hindsight *hindsight = area->jams->hindsight;
    const Scenario *scenario = hindsight->graph->site->scenario;
    int32_t members = 0;
    for (size_t m = 0; m < queue->count; m++) {
        members += is_at_head(area, hindsight->outcomes[queue->members[m].entry].patch);
    }
    double flow = queue->flow * held / larger(members, 1);
    return larger(NECK_MARGIN * flow / width_capacity(scenario, 1, false),
                  2 * scenario->max_radius);
}

void head_area_find(HeadArea *area, const Queue *queue) {
    const Hindsight *hindsight = area->jams->hindsight;
    int32_t held = 0;
    area->stamp++;
    for (size_t m = 0; m < queue->count; m++) {
        int32_t head = hindsight->outcomes[queue->members[m].entry].head;
        if (head != NO_HEAD && queue->members[m].wait < TELLING_SHARE * queue->wait) {
            held += add_place(area, hindsight->heads.items[head].before,
                              hindsight->log->one_in > DENSE_TRACERS);
            held += add_place(area, hindsight->heads.items[head].after, queue->count < LONG_QUEUE);
        }
    }
    area->widest_neck = widest_neck(area, queue, held);
}
