#include "sim/measure/queues/saving.h"

#define IDLE_SHARE (1 / 3.0) // of its capacity, below which an opening is idle
#define AT_ONCE 20.0         // s over which the flow of the moment is taken
// m from the start within which passages do not count. Others would set out from other seat rows.
#define FIRST_METRES 6.0

static bool is_idle(const DetourSearch *search, const Queue *queue, int32_t opening) {
    const QueueLog *log = search->jams->hindsight->log;
    size_t check = search->jams->check;
    return larger(opening_flow(log, opening, check, AT_ONCE),
                  opening_flow(log, opening, check, queue->wait)) <
           IDLE_SHARE * search->capacities[opening];
}

// Finds the way's length, its first idle opening, and the least that any opening has to spare.
static void follow_openings(const DetourSearch *search, const Queue *queue, const Visit *end,
                            IdleRoute *route) {
    const Hindsight *hindsight = search->jams->hindsight;
    const LogEntry *entry = hindsight->log->entries.items + queue->members[end->member].entry;
    for (const Visit *at = end; at->from != NO_PATCH; at = search->visits + at->from) {
        const WalkEdge *edge = hindsight->graph->edges.items + at->edge;
        route->distance += edge->length;
        if (edge->opening == NO_OPENING) {
            continue;
        }
        route->spare_flow = smaller(route->spare_flow, spare_flow(search, queue, edge->opening));
        if (edge->opening != hindsight->fates[entry->tracer].exit &&
            is_idle(search, queue, edge->opening)) {
            route->idle = edge->opening;
        }
    }
}

static void follow_passages(DetourSearch *search, const Visit *end, IdleRoute *route) {
    const WalkGraph *graph = search->jams->hindsight->graph;
    double left = route->distance;
    for (const Visit *at = end; at->from != NO_PATCH; at = search->visits + at->from) {
        left -= graph->edges.items[at->edge].length;
        if (left > FIRST_METRES) {
            double capacity =
                width_capacity(graph->site->scenario, passage_width(&search->passages, at->from),
                               graph->patches.items[at->from].is_slow);
            route->spare_flow = smaller(route->spare_flow, capacity);
        }
    }
}

// If the queue splits so that both ways finish together, they do so after a time t in which
// flow × t + spare_flow × (t − walk) = flow × wait. The saving is wait − t. It cannot exceed the
// time that those who may take the other way took to pass.
static double saving_of(const IdleRoute *route) {
    double share = route->spare_flow / (route->spare_flow + route->flow);
    return smaller((route->wait - route->walk) * share, route->people / route->flow);
}

IdleRoute estimate_saving(DetourSearch *search, const Queue *queue, const Visit *end) {
    const Hindsight *hindsight = search->jams->hindsight;
    const QueueLog *log = hindsight->log;
    const QueueMember *member = queue->members + end->member;
    const LogEntry *entry = log->entries.items + member->entry;
    double time = queue_log_time(log, search->jams->check);
    IdleRoute route = {.queued_for = member->opening,
                       .idle = NO_OPENING,
                       .exit = hindsight->graph->edges.items[end->edge].opening,
                       .floor = entry->floor,
                       .x = entry->x,
                       .y = entry->y,
                       .people = (int32_t)queue->count * log->one_in,
                       .from = time,
                       .until = time,
                       .time = time,
                       .wait = queue->wait,
                       .walk = end->loss + member->wait,
                       .flow = queue->flow,
                       .spare_flow = INFINITY};
    follow_openings(search, queue, end, &route);
    if (route.idle != NO_OPENING && route.flow > 0) {
        follow_passages(search, end, &route);
        route.saving = saving_of(&route);
    }
    return route;
}
