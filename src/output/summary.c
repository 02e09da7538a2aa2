#include "output/summary.h"

#include <errno.h>
#include <inttypes.h>
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "output/counters.h"
#include "output/file.h"
#include "output/format.h"

// Millionths hide the rounding of floats and of sums of steps. JSON has no NaN.
static json_t *number(double value) {
    return isfinite(value) ? json_real(round(value * 1e6) / 1e6) : json_null();
}

static void set_integer(json_t *object, const char *key, int64_t value) {
    json_object_set_new(object, key, json_integer(value));
}

static void set_number(json_t *object, const char *key, double value) {
    json_object_set_new(object, key, number(value));
}

static void set_text(json_t *object, const char *key, const char *text) {
    json_object_set_new(object, key, json_string(text));
}

static json_t *add_object(json_t *parent, const char *key) {
    json_t *object = json_object();
    json_object_set_new_nocheck(parent, key, object);
    return object;
}

static void add_outcome(json_t *root, const Summary *summary) {
    char hash[17];
    snprintf(hash, sizeof hash, "%016" PRIx64, summary->state_hash);
    set_integer(root, "people", summary->people);
    set_integer(root, "evacuated", summary->evacuated);
    set_integer(root, "inside", summary->inside);
    set_number(root, "evacuation_time", summary->evacuation_time);
    set_number(root, "simulated_time", summary->simulated_time);
    set_integer(root, "steps", summary->steps);
    set_integer(root, "substeps", summary->substeps);
    set_integer(root, "agent_steps", summary->agent_steps);
    set_number(root, "max_overlap", summary->max_overlap);
    set_number(root, "max_slimming", summary->max_slimming);
    json_t *inconsistency = add_object(root, "inconsistency");
    set_number(inconsistency, "mean", summary->mean_inconsistency);
    set_number(inconsistency, "max", summary->max_inconsistency);
    set_text(root, "state_hash", hash);
}

static void add_solver(json_t *root, const SolverSummary *summary) {
    json_t *solver = add_object(root, "solver");
    json_t *iterations = add_object(solver, "iterations");
    set_number(iterations, "mean", summary->mean_iterations);
    set_integer(iterations, "max", summary->max_iterations);
    json_t *residual = add_object(solver, "residual");
    set_number(residual, "mean", summary->mean_residual);
    set_number(residual, "max", summary->max_residual);
    set_integer(solver, "unconverged_steps", summary->unconverged_steps);
}

static void add_remaining(json_t *root, const Scenario *scenario, const Remaining *remaining) {
    json_t *floors = add_object(root, "floors");
    for (int i = 0; i < scenario->floor_count; i++) {
        set_integer(add_object(floors, scenario->floors[i].name), "inside", remaining->by_floor[i]);
    }
    json_t *first = json_array();
    json_object_set_new(root, "first_inside", first);
    for (int i = 0; i < remaining->first_count; i++) {
        const PersonRow *row = &remaining->first[i];
        json_t *person = json_object();
        set_integer(person, "id", row->id);
        set_text(person, "group", scenario->groups[row->group].name);
        set_text(person, "floor", scenario->floors[row->floor].name);
        set_number(person, "x", scenario->origin.x + row->x);
        set_number(person, "y", scenario->origin.y + row->y);
        json_array_append_new(first, person);
    }
}

static void add_stalls(json_t *root, const Scenario *scenario, const Summary *summary) {
    json_t *stalls = json_array();
    json_object_set_new(root, "stalls", stalls);
    for (const Stall *stall = summary->stalls; stall < summary->stalls + summary->stall_count;
         stall++) {
        json_array_append_new(stalls, json_pack("{ss so so si so so sb}", "floor",
                                                scenario->floors[stall->floor].name, "x",
                                                number(scenario->origin.x + stall->x), "y",
                                                number(scenario->origin.y + stall->y), "people",
                                                stall->people, "from", number(stall->from), "until",
                                                number(stall->until), "lasts", stall->lasts));
    }
}

static void add_sources(json_t *root, const Scenario *scenario, const Release *releases) {
    json_t *sources = add_object(root, "sources");
    for (int s = 0; s < scenario->source_count; s++) {
        json_t *source = add_object(sources, scenario_source(scenario, s)->name);
        set_integer(source, "count", scenario_source(scenario, s)->count);
        set_integer(source, "entered", releases[s].entered);
        set_integer(source, "backlog", releases[s].due - releases[s].entered);
        set_integer(source, "max_backlog", releases[s].max_backlog);
        set_number(source, "max_wait", releases[s].max_wait);
    }
}

static void add_counts(json_t *root, const Scenario *scenario, const int64_t *crossings) {
    json_t *kinds[COUNTER_KIND_COUNT];
    kinds[COUNTER_EXIT] = add_object(root, "exits");
    kinds[COUNTER_LINK] = add_object(root, "links");
    kinds[COUNTER_LINE] = add_object(root, "lines");
    kinds[COUNTER_DOOR] = add_object(root, "doors");
    for (int i = 0; i < counter_count(scenario); i++) {
        Counter counter = counter_at(scenario, crossings, i);
        json_t *counts = add_object(kinds[counter.kind], counter.name);
        set_integer(counts, "count", counter.forward + counter.backward);
        if (counter.kind != COUNTER_EXIT) {
            set_integer(counts, "forward", counter.forward);
            set_integer(counts, "backward", counter.backward);
        }
    }
}

static void add_costs(json_t *root, const Summary *summary) {
    static const char *const phase_names[] = {
        [PHASE_EXCHANGE] = "exchange", [PHASE_SORT] = "sort", [PHASE_ROUTE] = "route",
        [PHASE_AVOID] = "avoid",       [PHASE_MOVE] = "move", [PHASE_MEASURE] = "measure",
        [PHASE_OUTPUT] = "output",     [PHASE_PLAN] = "plan",
    };
    _Static_assert(sizeof phase_names / sizeof *phase_names == PHASE_COUNT, "name every phase");
    set_integer(root, "ranks", summary->ranks);
    set_integer(root, "threads", summary->threads);
    set_text(root, "backend", summary->backend);
    set_text(root, "simd", summary->simd);
    set_integer(root, "peak_memory", summary->peak_memory);
    set_integer(root, "grid_memory", summary->grid_memory);
    json_t *wall_time = add_object(root, "wall_time");
    set_number(wall_time, "total", summary->total_time);
    set_number(wall_time, "setup", summary->setup_time);
    set_number(wall_time, "stepping", summary->stepping_time);
    json_t *phases = add_object(wall_time, "phases");
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        set_number(phases, phase_names[phase], summary->phase_time[phase]);
    }
}

static bool rename_draft(const char *directory, Problem *problem) {
    char *draft = file_path(directory, SUMMARY_DRAFT_FILE);
    char *path = file_path(directory, SUMMARY_FILE);
    bool renamed = rename(draft, path) == 0 ||
                   problem_failure(problem, "cannot write %s: %s", path, strerror(errno));
    free(path);
    free(draft);
    return renamed;
}

static bool publish(const char *directory, const char *text, Problem *problem) {
    File draft = {0};
    if (!file_create(&draft, directory, SUMMARY_DRAFT_FILE, text, strlen(text), problem)) {
        return false;
    }
    bool written = file_append(&draft, "\n", 1, problem);
    written = file_close(&draft, problem) && written && rename_draft(directory, problem);
    if (!written) {
        file_remove(directory, SUMMARY_DRAFT_FILE);
    }
    return written;
}

bool summary_write(const Scenario *scenario, const char *directory, const Summary *summary,
                   const Sample *last, const Remaining *remaining, Problem *problem) {
    json_t *root = json_object();
    set_integer(root, "version", RESULTS_FORMAT_VERSION);
    set_text(root, PROGRAM_VERSION_KEY, THRONG_VERSION);
    add_outcome(root, summary);
    if (scenario_uses_model(scenario, MODEL_IMPLICIT)) {
        add_solver(root, &summary->solver);
    }
    add_remaining(root, scenario, remaining);
    add_stalls(root, scenario, summary);
    add_counts(root, scenario, last->crossings);
    add_sources(root, scenario, last->releases);
    add_costs(root, summary);
    json_object_set(root, "scenario", scenario->echo);

    // With 17 digits, a step of 0.1 would read 0.10000000000000001.
    char *text = json_dumps(root, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
    json_decref(root);
    bool written = text ? publish(directory, text, problem)
                        : problem_failure(problem, "cannot put " SUMMARY_FILE " into JSON");
    free(text);
    return written;
}
