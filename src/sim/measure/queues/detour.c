#include "sim/measure/queues/detour.h"

#define CLEAR_GAIN 30.0 // s that someone must gain by the way round
#define STAYS_OPEN 30.0 // s after their arrival for which each opening on it must not shut
#define LEAST_SPARE 0.25 // the share of its capacity that each must have to spare

static int32_t outside(const DetourSearch *search) {
    return (int32_t)search->jams->hindsight->graph->patches.count;
}

DetourSearch detour_search_create(const Jams *jams, const double *capacities) {
    DetourSearch search = {.jams = jams, .capacities = capacities};
    search.visits = NEW(Visit, outside(&search) + 1);
    for (int32_t p = 0; p <= outside(&search); p++) {
        search.visits[p].loss = INFINITY;
    }
    return search;
}

void detour_search_free(DetourSearch *search) {
    free(search->visits);
    free(search->visited.items);
    free(search->front.items);
    free(search->avoided.items);
}

static void push(DetourSearch *search, FrontEntry entry) {
    size_t hole = LIST_PUSH(search->front, entry);
    FrontEntry *heap = search->front.items;
    while (hole > 0 && heap[(hole - 1) / 2].loss > entry.loss) {
        heap[hole] = heap[(hole - 1) / 2];
        hole = (hole - 1) / 2;
    }
    heap[hole] = entry;
}

static FrontEntry pop(DetourSearch *search) {
    FrontEntry *heap = search->front.items;
    FrontEntry best = heap[0];
    size_t count = --search->front.count;
    size_t hole = 0;
    while (2 * hole + 1 < count) {
        size_t child = 2 * hole + 1 + (heap[2 * hole + 2].loss < heap[2 * hole + 1].loss);
        if (heap[child].loss >= heap[count].loss) {
            break;
        }
        heap[hole] = heap[child];
        hole = child;
    }
    heap[hole] = heap[count];
    return best;
}

static bool improves(const DetourSearch *search, int32_t patch, float loss) {
    return loss < -CLEAR_GAIN && loss < search->visits[patch].loss;
}

static void visit(DetourSearch *search, int32_t patch, Visit way) {
    if (isinf(search->visits[patch].loss)) {
        LIST_PUSH(search->visited, patch);
    }
    search->visits[patch] = way;
    push(search, (FrontEntry){way.loss, patch});
}

double spare_flow(const DetourSearch *search, const Queue *queue, int32_t opening) {
    const Hindsight *hindsight = search->jams->hindsight;
    double time = queue_log_time(hindsight->log, search->jams->check);
    double shut = opening_shut_time(hindsight->graph->site->scenario, opening,
                                    (TimeInterval){time, time + queue->wait});
    return search->capacities[opening] * (1 - shut / queue->wait) -
           opening_flow(hindsight->log, opening, search->jams->check, queue->wait);
}

static bool is_avoided(const DetourSearch *search, int32_t opening) {
    for (size_t a = 0; a < search->avoided.count; a++) {
        if (search->avoided.items[a] == opening) {
            return true;
        }
    }
    return false;
}

// `walk` is the s that someone takes to get there.
static bool may_pass(const DetourSearch *search, const Queue *queue, const WalkEdge *edge,
                     double walk) {
    const Scenario *scenario = search->jams->hindsight->graph->site->scenario;
    double time = queue_log_time(search->jams->hindsight->log, search->jams->check);
    int32_t opening = edge->opening;
    TimeInterval needed = {time, time + walk + STAYS_OPEN};
    return (edge->to != NO_PATCH || queue->group->uses_exit[opening]) &&
           !is_avoided(search, opening) &&
           wrong_side(counter_control(scenario, opening)) != edge->side &&
           opening_shut_time(scenario, opening, needed) == 0 &&
           spare_flow(search, queue, opening) > LEAST_SPARE * search->capacities[opening];
}

static void walk_on(DetourSearch *search, const Queue *queue, int32_t patch) {
    const WalkGraph *graph = search->jams->hindsight->graph;
    const FloorPatch *patches = graph->patches.items;
    Visit here = search->visits[patch];
    for (const WalkEdge *edge = first_edge(graph, patch); edge < end_of_edges(graph, patch);
         edge++) {
        bool leaves = edge->to == NO_PATCH;
        int32_t to = leaves ? outside(search) : edge->to;
        float cost = (patches[patch].cost + patches[leaves ? patch : to].cost) / 2;
        float loss = here.loss + edge->length * cost / (float)queue->group->typical_speed;
        if (improves(search, to, loss) && (leaves || !is_jammed(search->jams, to)) &&
            (edge->opening == NO_OPENING ||
             may_pass(search, queue, edge, loss + queue->members[here.member].wait))) {
            visit(search, to,
                  (Visit){loss, here.member, patch, (int32_t)(edge - graph->edges.items)});
        }
    }
}

static void start_search(DetourSearch *search, const Queue *queue) {
    for (size_t v = 0; v < search->visited.count; v++) {
        search->visits[search->visited.items[v]].loss = INFINITY;
    }
    search->visited.count = search->front.count = 0;
    for (size_t m = 0; m < queue->count; m++) {
        const QueueMember *member = queue->members + m;
        int32_t patch = search->jams->hindsight->outcomes[member->entry].patch;
        if (improves(search, patch, -member->wait)) {
            visit(search, patch, (Visit){-member->wait, (int32_t)m, NO_PATCH, 0});
        }
    }
}

// This is Dijkstra's search from all members at once, each with their wait as a head start.
const Visit *detour_find(DetourSearch *search, const Queue *queue) {
    start_search(search, queue);
    while (search->front.count > 0) {
        FrontEntry next = pop(search);
        if (next.patch == outside(search)) {
            return search->visits + next.patch;
        }
        if (next.loss == search->visits[next.patch].loss) {
            walk_on(search, queue, next.patch);
        }
    }
    return NULL;
}
