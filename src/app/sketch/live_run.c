#include "app/sketch/live_run.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "sim/catalogue.h"

#define DRAG_SPEED 10.0 // m/s at the most
#define DRAG_TIME 0.2   // s at the least

static Scenario *load(const LiveRun *run, Error *error) {
    const LiveSource *source = &run->source;
    const char **settings = NEW(const char *, source->setting_count + EDIT_COUNT);
    int count = 0;
    for (; count < source->setting_count; count++) {
        settings[count] = source->settings[count];
    }
    for (int edit = 0; edit < EDIT_COUNT; edit++) {
        settings[count] = run->edits[edit];
        count += run->edits[edit] != NULL;
    }
    Scenario *scenario = scenario_load(&CATALOGUE, source->path, settings, count, error);
    free((void *)settings);
    if (scenario && scenario->is_rescaled) {
        error_input(
            error, (SourceLine){source->path, 0},
            "'throng sketch' draws in metres, so it needs 'units: m'; 'file_units' may be any");
        scenario_free(scenario);
        return NULL;
    }
    if (scenario) {
        scenario->guidance.is_sketched = true;
    }
    return scenario;
}

static void end_run(LiveRun *run) {
    simulation_destroy(run->sim);
    scenario_free(run->scenario);
    scenario_free(run->edited);
    free((void *)run->drags);
}

bool live_run_restart(LiveRun *run, Error *error) {
    LiveRun next = *run;
    next.scenario = load(run, error);
    if (!next.scenario) {
        return false;
    }
    next.edited = NULL;
    SimulationOptions options = simulation_options(&run->source.options);
    options.skips_maps = true;
    next.sim = simulation_create(run->source.options.comm, next.scenario, &options, error);
    next.drags = memory_resize(NULL, next.scenario->mover_count + 1, sizeof *next.drags);
    if (!next.sim) {
        end_run(&next);
        return false;
    }
    simulation_replan(next.sim);
    LiveRun before = *run;
    *run = next;
    end_run(&before);
    return true;
}

// The files are read again, and may have changed.
static bool take_guidance(LiveRun *run, Error *error) {
    Scenario *edited = load(run, error);
    Scenario *running = run->scenario;
    if (edited && (edited->group_count != running->group_count ||
                   edited->floor_count != running->floor_count ||
                   distance2_between(edited->origin, running->origin) > 0)) {
        scenario_free(edited);
        return live_run_restart(run, error);
    }
    if (edited) {
        running->guidance = edited->guidance;
        scenario_free(run->edited);
        run->edited = edited;
        simulation_replan(run->sim);
    }
    return edited != NULL;
}

bool live_run_edit(LiveRun *run, Edit edit, const char *list, Error *error) {
    const char *key = edit == EDIT_GUIDANCE ? "guidance" : "movers";
    char *before = run->edits[edit];
    size_t size = strlen(key) + strlen(list) + 2;
    run->edits[edit] = NEW(char, size);
    snprintf(run->edits[edit], size, "%s=%s", key, list);
    bool taken = edit == EDIT_GUIDANCE ? take_guidance(run, error) : live_run_restart(run, error);
    free(taken ? before : run->edits[edit]);
    run->edits[edit] = taken ? run->edits[edit] : before;
    return taken;
}

void live_run_drag(LiveRun *run, int mover, Point place, bool at_once) {
    assert(mover >= 0 && mover < run->scenario->mover_count);
    TimedPath *path = &run->scenario->movers[mover].path;
    double now = live_run_time(run);
    Point from = path_at(path, now).point;
    double duration =
        at_once ? 0 : fmax(sqrt(distance2_between(from, place)) / DRAG_SPEED, DRAG_TIME);
    run->drags[mover][0] = (Stop){now, from};
    run->drags[mover][1] = (Stop){now + duration, place};
    *path = (TimedPath){run->drags[mover], 2, false};
    simulation_replan(run->sim);
}

bool live_run_step(LiveRun *run, Error *error) {
    return simulation_step(run->sim, error);
}

void live_run_free(LiveRun *run) {
    end_run(run);
    for (int edit = 0; edit < EDIT_COUNT; edit++) {
        free(run->edits[edit]);
    }
}

double live_run_time(const LiveRun *run) {
    return simulation_status(run->sim).time;
}

bool live_run_has_ended(const LiveRun *run) {
    return simulation_status(run->sim).has_ended;
}

const struct json_t *live_run_echo(const LiveRun *run) {
    return (run->edited ? run->edited : run->scenario)->echo;
}
