// A scenario that runs on one rank's CPU, and is edited as it does.
#pragma once

#include "api/run.h"

typedef enum { EDIT_GUIDANCE, EDIT_MOVERS, EDIT_COUNT } Edit;

typedef struct {
    const char *path;
    const char *const *settings; // the user's, which the edits follow
    int setting_count;
    RunOptions options;
} LiveSource;

typedef struct {
    LiveSource source;
    char *edits[EDIT_COUNT]; // each a setting, or NULL
    Scenario *scenario;
    Scenario *edited; // owns the guidance if that has changed since the start
    Simulation *sim;
    Stop (*drags)[2]; // by mover: the path on which it was last dragged
} LiveRun;

// This and live_run_edit leave the run as it was after an error.
bool live_run_restart(LiveRun *run, Error *error);
// `list` is the YAML of the scenario's key. New guidance takes effect at once, and new movers
// restart the run.
bool live_run_edit(LiveRun *run, Edit edit, const char *list, Error *error);

// Takes a mover off its timetable. `place` is local.
void live_run_drag(LiveRun *run, int mover, Point place, bool at_once);
bool live_run_step(LiveRun *run, Error *error);
void live_run_free(LiveRun *run);

double live_run_time(const LiveRun *run);
bool live_run_has_ended(const LiveRun *run);
// Returns the scenario as JSON, with the edits.
const struct json_t *live_run_echo(const LiveRun *run);
