#include "app/sketch/live_run.h"

#include <math.h>

#include "core/base/text_buffer.h"

#define DRAG_SPEED 10.0 // m/s at the most
#define DRAG_TIME 0.2   // s at the least

static void keep_outline(const ThrongOutline *outline, const ThrongCheckpoint *checkpoint,
                         void *run) {
    (void)checkpoint;
    ((LiveRun *)run)->outline = *outline;
}

static bool create(LiveRun *run, Error *error) {
    ThrongScenario scenario = run->source.scenario;
    const char **settings = NEW(const char *, scenario.setting_count + EDIT_COUNT + 1);
    for (int s = 0; s < scenario.setting_count; s++) {
        settings[s] = scenario.settings[s];
    }
    scenario.settings = settings;
    settings[scenario.setting_count++] = "output.map_cell=0";
    for (int edit = 0; edit < EDIT_COUNT; edit++) {
        settings[scenario.setting_count] = run->edits[edit];
        scenario.setting_count += run->edits[edit] != NULL;
    }
    ThrongOptions options = run->source.options;
    options.no_results = true;
    options.should_stop = NULL;
    options.on_loaded = keep_outline;
    options.context = run;
    bool created = ASK(error, run->sim = throng_create(&scenario, &options, &reported));
    free((void *)settings);
    return created &&
           (!run->outline.is_rescaled || error_input(error, (SourceLine){scenario.path, 0},
                                                     "'throng sketch' draws in metres, so it needs "
                                                     "'units: m'; 'file_units' may be any"));
}

// The page shows the routes of a run that is paused too.
static bool refresh(LiveRun *run, Error *error) {
    char *plan = NULL;
    if (!ASK(error, throng_replan(run->sim, &reported)) ||
        !ASK(error, plan = throng_plan(run->sim, &reported))) {
        return false;
    }
    json_decref(run->plan);
    run->plan = json_loads(plan, 0, NULL);
    throng_free(plan);
    json_unpack(run->plan, "{s[FF]}", "origin", &run->origin.x, &run->origin.y);
    return true;
}

static void end_run(LiveRun *run) {
    throng_destroy(run->sim);
    json_decref(run->plan);
}

bool live_run_restart(LiveRun *run, Error *error) {
    LiveRun next = *run;
    next.plan = NULL;
    bool has_started = create(&next, error) && refresh(&next, error);
    end_run(has_started ? run : &next);
    if (has_started) {
        *run = next;
    }
    return has_started;
}

bool live_run_edit(LiveRun *run, Edit edit, const char *list, Error *error) {
    char *before = run->edits[edit];
    TextBuffer setting = {0};
    text_format(&setting, "%s=%s", edit == EDIT_GUIDANCE ? "guidance" : "movers", list);
    run->edits[edit] = setting.items;
    bool taken =
        edit == EDIT_GUIDANCE
            ? ASK(error, throng_set_guidance(run->sim, list, &reported)) && refresh(run, error)
            : live_run_restart(run, error);
    free(taken ? before : setting.items);
    run->edits[edit] = taken ? setting.items : before;
    return taken;
}

ThrongPoint live_run_mover(const LiveRun *run, int mover) {
    ThrongPoint place = run->origin;
    throng_read_mover(run->sim, throng_name(run->sim, THRONG_MOVER, mover), &place, NULL);
    return (ThrongPoint){place.x - run->origin.x, place.y - run->origin.y};
}

bool live_run_drag(LiveRun *run, int mover, ThrongPoint place, bool at_once, Error *error) {
    ThrongPoint from = live_run_mover(run, mover);
    double duration =
        at_once ? 0 : fmax(hypot(place.x - from.x, place.y - from.y) / DRAG_SPEED, DRAG_TIME);
    ThrongPoint to = {run->origin.x + place.x, run->origin.y + place.y};
    const char *name = throng_name(run->sim, THRONG_MOVER, mover);
    return ASK(error, throng_move(run->sim, name, to, duration, &reported)) &&
           ASK(error, throng_replan(run->sim, &reported));
}

bool live_run_step(LiveRun *run, Error *error) {
    return ASK(error, throng_step(run->sim, 1, &reported));
}

void live_run_free(LiveRun *run) {
    end_run(run);
    for (int edit = 0; edit < EDIT_COUNT; edit++) {
        free(run->edits[edit]);
    }
}

double live_run_time(const LiveRun *run) {
    return throng_status(run->sim).time;
}

bool live_run_has_ended(const LiveRun *run) {
    return throng_status(run->sim).has_ended;
}
