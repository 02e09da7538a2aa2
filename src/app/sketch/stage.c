#include "app/sketch/stage.h"

#include <stdio.h>
#include <string.h>

#include "sim/catalogue.h"

#define DRAG_SPEED 10.0 // m/s at the most
#define DRAG_TIME 0.2   // s at the least

static Scenario *load(const Stage *stage, Error *error) {
    const StageSource *source = &stage->source;
    const char **settings = NEW(const char *, source->setting_count + EDIT_COUNT);
    int count = 0;
    for (; count < source->setting_count; count++) {
        settings[count] = source->settings[count];
    }
    for (int edit = 0; edit < EDIT_COUNT; edit++) {
        settings[count] = stage->edits[edit];
        count += stage->edits[edit] != NULL;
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

static void end_run(Stage *stage) {
    simulation_destroy(stage->sim);
    scenario_free(stage->scenario);
    scenario_free(stage->edited);
    free((void *)stage->drags);
}

bool stage_restart(Stage *stage, Error *error) {
    Stage next = *stage;
    next.scenario = load(stage, error);
    if (!next.scenario) {
        return false;
    }
    next.edited = NULL;
    SimulationOptions options = simulation_options(&stage->source.options);
    options.skips_maps = true;
    next.sim = simulation_create(stage->source.options.comm, next.scenario, &options, error);
    next.drags = memory_resize(NULL, next.scenario->mover_count + 1, sizeof *next.drags);
    if (!next.sim) {
        end_run(&next);
        return false;
    }
    simulation_replan(next.sim);
    Stage before = *stage;
    *stage = next;
    end_run(&before);
    return true;
}

// The files are read again, and may have changed.
static bool take_guidance(Stage *stage, Error *error) {
    Scenario *edited = load(stage, error);
    Scenario *running = stage->scenario;
    if (edited && (edited->group_count != running->group_count ||
                   edited->floor_count != running->floor_count ||
                   distance2_between(edited->origin, running->origin) > 0)) {
        scenario_free(edited);
        return stage_restart(stage, error);
    }
    if (edited) {
        running->guidance = edited->guidance;
        scenario_free(stage->edited);
        stage->edited = edited;
        simulation_replan(stage->sim);
    }
    return edited != NULL;
}

bool stage_edit(Stage *stage, Edit edit, const char *list, Error *error) {
    const char *key = edit == EDIT_GUIDANCE ? "guidance" : "movers";
    char *before = stage->edits[edit];
    size_t size = strlen(key) + strlen(list) + 2;
    stage->edits[edit] = NEW(char, size);
    snprintf(stage->edits[edit], size, "%s=%s", key, list);
    bool taken = edit == EDIT_GUIDANCE ? take_guidance(stage, error) : stage_restart(stage, error);
    free(taken ? before : stage->edits[edit]);
    stage->edits[edit] = taken ? stage->edits[edit] : before;
    return taken;
}

void stage_drag(Stage *stage, int mover, Point place, bool at_once) {
    TimedPath *path = &stage->scenario->movers[mover].path;
    double now = stage_time(stage);
    Point from = path_at(path, now).point;
    double duration =
        at_once ? 0 : fmax(sqrt(distance2_between(from, place)) / DRAG_SPEED, DRAG_TIME);
    stage->drags[mover][0] = (Stop){now, from};
    stage->drags[mover][1] = (Stop){now + duration, place};
    *path = (TimedPath){stage->drags[mover], 2, false};
    simulation_replan(stage->sim);
}

bool stage_step(Stage *stage, Error *error) {
    return simulation_step(stage->sim, error);
}

void stage_free(Stage *stage) {
    end_run(stage);
    for (int edit = 0; edit < EDIT_COUNT; edit++) {
        free(stage->edits[edit]);
    }
}

double stage_time(const Stage *stage) {
    return simulation_status(stage->sim).time;
}

bool stage_has_ended(const Stage *stage) {
    return simulation_status(stage->sim).has_ended;
}

const struct json_t *stage_echo(const Stage *stage) {
    return (stage->edited ? stage->edited : stage->scenario)->echo;
}
