// A scenario that runs on one rank's CPU, and is steered as it does.
#pragma once

#include "app/client/client.h"

typedef enum { EDIT_GUIDANCE, EDIT_MOVERS, EDIT_COUNT } Edit;

typedef struct {
    ThrongScenario scenario; // with the user's settings, which the edits follow
    ThrongOptions options;
} LiveSource;

typedef struct {
    LiveSource source;
    char *edits[EDIT_COUNT]; // each a setting, or NULL
    ThrongSimulation *sim;
    ThrongOutline outline;
    json_t *plan;       // from throng_plan
    ThrongPoint origin; // of the page's coordinates, which are floats
} LiveRun;

// This and live_run_edit leave the run as it was after an error.
bool live_run_restart(LiveRun *run, Error *error);
// `list` is the YAML of the scenario's key. New guidance takes effect at once, and new movers
// restart the run.
bool live_run_edit(LiveRun *run, Edit edit, const char *list, Error *error);
// Takes a mover off its timetable. `place` is the page's.
bool live_run_drag(LiveRun *run, int mover, ThrongPoint place, bool at_once, Error *error);
bool live_run_step(LiveRun *run, Error *error);
void live_run_free(LiveRun *run);

double live_run_time(const LiveRun *run);
bool live_run_has_ended(const LiveRun *run);
// Returns where a mover is, in the page's coordinates.
ThrongPoint live_run_mover(const LiveRun *run, int mover);
