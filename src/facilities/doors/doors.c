// Doors, exits and links that shut, are one-way, or have a cap on their flow.
//
// This file decides which of them bar the way in each step. The move then refuses any stride over a
// barred line, through `must_stand` in site/lines/barriers.h.
//
// A cap on flow is a token bucket. The door earns credit at its `max_flow`, pays one for each
// person who passes, and is barred while it has less than one. People who pass abreast leave it in
// debt.
#include "facilities/facility.h"

// The seconds of credit that a door keeps for someone who is slow to get going. Without them, no
// queue could reach the cap.
#define GRACE 2.0

typedef struct {
    int counter;
    double max_flow; // people a second
    double credit;   // people
    int64_t passed;  // both ways, since the start
} FlowCap;

typedef LIST(FlowCap) FlowCaps;

typedef struct {
    FlowCaps caps;
    int64_t *crossings; // a copy of this rank's `Tally.crossings`
    Buffer barred;
} Doors;

static bool is_used(const Scenario *scenario) {
    return scenario->has_controls;
}

static FlowCaps list_caps(const Scenario *scenario) {
    FlowCaps caps = {0};
    for (int c = 0; c < counter_count(scenario); c++) {
        double max_flow = counter_control(scenario, c)->max_flow;
        if (max_flow > 0) {
            LIST_PUSH(caps, (FlowCap){.counter = c, .max_flow = max_flow, .credit = 1});
        }
    }
    return caps;
}

static void create(void *state, World *world) {
    Doors *doors = state;
    doors->crossings = NEW(int64_t, 2 * counter_count(world->scenario));
    doors->caps = list_caps(world->scenario);
}

static void destroy(void *state, World *world) {
    Doors *doors = state;
    free(doors->caps.items);
    free(doors->crossings);
    buffer_free(world->backend, &doors->barred);
}

static bool is_at_cap(const FlowCap *cap) {
    return cap->credit < 1 - 1e-9;
}

static void bar_doors(void *state, World *world) {
    Doors *doors = state;
    const Scenario *scenario = world->scenario;
    size_t bytes = counter_count(scenario) * sizeof(int32_t);
    int32_t *barred = buffer_stage(world->backend, &doors->barred, bytes);
    for (int c = 0; c < counter_count(scenario); c++) {
        const Control *control = counter_control(scenario, c);
        barred[c] = shut_interval(control, world_timetable_time(world)) ? BARS_BOTH | IS_SHUT
                                                                        : wrong_side(control);
    }
    for (size_t c = 0; c < doors->caps.count; c++) {
        if (is_at_cap(doors->caps.items + c)) {
            barred[doors->caps.items[c].counter] |= BARS_BOTH;
        }
    }
    world->context.conditions.barred = buffer_upload(world->backend, &doors->barred, bytes);
}

static void fetch_crossings(Doors *doors, World *world) {
    backend_fetch(world->backend, doors->crossings, world->context.tally.crossings, 0,
                  2 * sizeof(int64_t) * counter_count(world->scenario));
}

// A cap that was there keeps its credit, and a new one does not pay for those who passed before.
static void update_caps(void *state, World *world) {
    Doors *doors = state;
    FlowCaps before = doors->caps;
    doors->caps = list_caps(world->scenario);
    fetch_crossings(doors, world);
    comm_sum(world->site.comm, doors->crossings, 2 * (size_t)counter_count(world->scenario));
    for (size_t c = 0, old = 0; c < doors->caps.count; c++) {
        FlowCap *cap = doors->caps.items + c;
        const int64_t *pair = doors->crossings + 2 * (size_t)cap->counter;
        while (old < before.count && before.items[old].counter < cap->counter) {
            old++;
        }
        bool was_there = old < before.count && before.items[old].counter == cap->counter;
        cap->credit = was_there ? before.items[old].credit : cap->credit;
        cap->passed = pair[0] + pair[1];
    }
    free(before.items);
}

static void count_passages(void *state, World *world, Counts *counts) {
    Doors *doors = state;
    if (doors->caps.count == 0) {
        return;
    }
    fetch_crossings(doors, world);
    for (size_t c = 0; c < doors->caps.count; c++) {
        const int64_t *pair = doors->crossings + 2 * (size_t)doors->caps.items[c].counter;
        LIST_PUSH(*counts, pair[0] + pair[1]);
    }
}

// People who start inside an exit have passed before the first step, and cost nothing.
static void update_credit(void *state, World *world, const int64_t *passed) {
    Doors *doors = state;
    for (size_t c = 0; c < doors->caps.count; c++) {
        FlowCap *cap = doors->caps.items + c;
        if (world->steps > 0) {
            double earned = cap->credit + cap->max_flow * world->scenario->step;
            cap->credit =
                fmin(earned, 1 + cap->max_flow * GRACE) - (double)(passed[c] - cap->passed);
        }
        cap->passed = passed[c];
    }
}

static void archive_caps(void *state, World *world, Archive *archive) {
    (void)world;
    Doors *doors = state;
    for (size_t c = 0; c < doors->caps.count; c++) {
        ARCHIVE(archive, doors->caps.items[c].credit);
        ARCHIVE(archive, doors->caps.items[c].passed);
    }
}

const Facility doors_facility = {.is_used = is_used,
                                 .state_bytes = sizeof(Doors),
                                 .create = create,
                                 .amend = update_caps,
                                 .destroy = destroy,
                                 .prepare = bar_doors,
                                 .count = count_passages,
                                 .respond = update_credit,
                                 .archive = archive_caps};
