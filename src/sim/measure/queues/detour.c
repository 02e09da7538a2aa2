#include "sim/measure/queues/detour.h"

#define CLEAR_GAIN 30.0  // s that someone must gain by the way round
#define STAYS_OPEN 30.0  // s after their arrival for which each opening on it must not shut
#define LEAST_SPARE 0.25 // the share of its capacity that each must have to spare

// Returns the number of the first exit's visit.
static int32_t outside(const DetourSearch *search) {
    return (int32_t)search->jams->hindsight->graph->patches.count;
}

DetourSearch detour_search_create(const Jams *jams, const double *capacities) {
    DetourSearch search = {.jams = jams, .capacities = capacities};
    int32_t count = outside(&search) + jams->hindsight->graph->site->scenario->exit_count;
    search.passages = passages_create(jams->hindsight->graph);
    search.head = head_area_create(jams);
    search.visits = NEW(Visit, count);
    for (int32_t p = 0; p < count; p++) {
        search.visits[p].loss = INFINITY;
    }
    return search;
}

void detour_search_free(DetourSearch *search) {
    passages_free(&search->passages);
    head_area_free(&search->head);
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

static bool is_clear(const DetourSearch *search, int32_t patch) {
    return !is_jammed(search->jams, patch) && !is_at_head(&search->head, patch);
}

static float walking_time(const WalkGraph *graph, const Queue *queue, int32_t from,
                          const WalkEdge *edge) {
    const FloorPatch *patches = graph->patches.items;
    float cost = (patches[from].cost + patches[edge->to == NO_PATCH ? from : edge->to].cost) / 2;
    return edge->length * cost / (float)queue->group->typical_speed;
}

static void walk_on(DetourSearch *search, const Queue *queue, int32_t patch) {
    const WalkGraph *graph = search->jams->hindsight->graph;
    Visit here = search->visits[patch];
    for (const WalkEdge *edge = first_edge(graph, patch); edge < end_of_edges(graph, patch);
         edge++) {
        bool leaves = edge->to == NO_PATCH;
        int32_t to = leaves ? outside(search) + edge->opening : edge->to;
        float loss = here.loss + walking_time(graph, queue, patch, edge);
        if (improves(search, to, loss) && (leaves || is_clear(search, to)) &&
            (edge->opening == NO_OPENING ||
             may_pass(search, queue, edge, loss + queue->members[here.member].wait))) {
            visit(search, to,
                  (Visit){loss, here.member, patch, (int32_t)(edge - graph->edges.items)});
        }
    }
}

// A patch at the head may lie on both sides of the neck. So someone there turns aside only along a
// straight lane that is wider than the neck can be.
static void turn_aside(DetourSearch *search, const Queue *queue, int32_t number, int32_t patch) {
    const Hindsight *hindsight = search->jams->hindsight;
    const WalkGraph *graph = hindsight->graph;
    const QueueMember *member = queue->members + number;
    const LogEntry *entry = hindsight->log->entries.items + member->entry;
    for (const WalkEdge *edge = first_edge(graph, patch); edge < end_of_edges(graph, patch);
         edge++) {
        float loss = walking_time(graph, queue, patch, edge) - member->wait;
        if (edge->opening != NO_OPENING || !is_clear(search, edge->to) ||
            !improves(search, edge->to, loss)) {
            continue;
        }
        Edge lane =
            edge_between((Point){entry->x, entry->y}, patch_place(graph->patches.items + edge->to));
        if (lane_is_clear(&search->passages, patch, lane, search->head.widest_neck)) {
            visit(search, edge->to, (Visit){loss, number, NO_PATCH, 0});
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
        if (is_at_head(&search->head, patch)) {
            turn_aside(search, queue, (int32_t)m, patch);
        } else if (improves(search, patch, -member->wait)) {
            visit(search, patch, (Visit){-member->wait, (int32_t)m, NO_PATCH, 0});
        }
    }
}

// This is Dijkstra's search from all members at once, each with their wait as a head start.
static const Visit *next_exit(DetourSearch *search, const Queue *queue) {
    while (search->front.count > 0) {
        FrontEntry next = pop(search);
        if (next.loss > search->visits[next.patch].loss) {
            continue;
        }
        if (next.patch >= outside(search)) {
            return search->visits + next.patch;
        }
        walk_on(search, queue, next.patch);
    }
    return NULL;
}

const Visit *detour_find(DetourSearch *search, const Queue *queue) {
    search->avoided.count = 0;
    LIST_PUSH(search->avoided, queue->members->opening);
    head_area_find(&search->head, queue);
    start_search(search, queue);
    return next_exit(search, queue);
}

// No way leads on through an exit, so without one the search can simply go on.
const Visit *detour_find_another(DetourSearch *search, const Queue *queue, const Visit *last) {
    const WalkEdge *edges = search->jams->hindsight->graph->edges.items;
    int32_t opening = NO_OPENING;
    for (const Visit *at = last; at->from != NO_PATCH; at = search->visits + at->from) {
        opening = edges[at->edge].opening != NO_OPENING ? edges[at->edge].opening : opening;
    }
    LIST_PUSH(search->avoided, opening);
    if (opening >= search->jams->hindsight->graph->site->scenario->exit_count) {
        start_search(search, queue);
    }
    return next_exit(search, queue);
}
