#include "sim/measure/queues/jams.h"

enum { JOINED = 1, JAMMED = 2 }; // marks
enum { TRACERS_A_RING = 3 };     // one in this many more people widens a jam by a ring of patches

Jams jams_create(const Hindsight *hindsight) {
    size_t count = hindsight->graph->patches.count;
    Jams jams = {.hindsight = hindsight,
                 .marks = NEW(uint8_t, count),
                 .parent = NEW(int32_t, count),
                 .held = NEW(int32_t, count),
                 .away = NEW(int32_t, count)};
    for (size_t p = 0; p < count; p++) {
        jams.parent[p] = (int32_t)p;
    }
    return jams;
}

void jams_free(Jams *jams) {
    free(jams->marks);
    free(jams->parent);
    free(jams->held);
    free(jams->away);
    free(jams->marked.items);
}

int32_t jam_of(const Jams *jams, int32_t patch) {
    while (jams->parent[patch] != patch) {
        patch = jams->parent[patch] = jams->parent[jams->parent[patch]];
    }
    return patch;
}

bool is_jammed(const Jams *jams, int32_t patch) {
    return jams->marks[patch] & JAMMED;
}

bool is_in_jam(const Jams *jams, int32_t patch) {
    return jams->marks[patch] != 0;
}

int32_t jam_outflow(const Jams *jams, int32_t patch) {
    return jams->away[jam_of(jams, patch)];
}

static void mark(Jams *jams, int32_t patch, uint8_t marks) {
    if (!jams->marks[patch]) {
        LIST_PUSH(jams->marked, patch);
    }
    jams->marks[patch] |= marks;
}

static void clear_marks(Jams *jams) {
    for (size_t m = 0; m < jams->marked.count; m++) {
        int32_t patch = jams->marked.items[m];
        jams->marks[patch] = 0;
        jams->parent[patch] = patch;
        jams->held[patch] = jams->away[patch] = 0;
    }
    jams->marked.count = 0;
}

static void mark_people(Jams *jams) {
    const Hindsight *hindsight = jams->hindsight;
    size_t end = queue_log_first_entry(hindsight->log, jams->check + 1);
    for (size_t e = queue_log_first_entry(hindsight->log, jams->check); e < end; e++) {
        if (is_queuing(hindsight, e)) {
            mark(jams, hindsight->outcomes[e].patch, JAMMED);
            jams->held[hindsight->outcomes[e].patch]++;
        }
    }
}

// A sliver beside a jammed patch is jammed too, or a way round could creep along a wall.
static void join_neighbours(Jams *jams, int32_t patch, bool is_first_ring) {
    const WalkGraph *graph = jams->hindsight->graph;
    double time = queue_log_time(jams->hindsight->log, jams->check);
    for (const WalkEdge *edge = first_edge(graph, patch); edge < end_of_edges(graph, patch);
         edge++) {
        if (edge->to == NO_PATCH ||
            (edge->opening != NO_OPENING &&
             shut_interval(counter_control(graph->site->scenario, edge->opening), time))) {
            continue;
        }
        mark(jams, edge->to,
             is_first_ring && graph->patches.items[edge->to].is_sliver ? JAMMED : JOINED);
        jams->parent[jam_of(jams, edge->to)] = jam_of(jams, patch);
    }
}

// Two people are in one jam if the rings of patches round them meet.
static void join_jams(Jams *jams) {
    size_t next = 0;
    for (int ring = 0; ring <= jams->hindsight->log->one_in / TRACERS_A_RING; ring++) {
        for (size_t end = jams->marked.count; next < end; next++) {
            join_neighbours(jams, jams->marked.items[next], ring == 0);
        }
    }
}

static void count_outflows(Jams *jams) {
    const Hindsight *hindsight = jams->hindsight;
    size_t end = queue_log_first_entry(hindsight->log, jams->check + 1);
    for (size_t e = queue_log_first_entry(hindsight->log, jams->check); e < end; e++) {
        if (is_queuing(hindsight, e) && hindsight->outcomes[e].gets_away) {
            jams->away[jam_of(jams, hindsight->outcomes[e].patch)]++;
        }
    }
}

void jams_find(Jams *jams, size_t check) {
    clear_marks(jams);
    jams->check = check;
    mark_people(jams);
    join_jams(jams);
    count_outflows(jams);
}
