// A scenario that runs on one rank's CPU, and is edited as it does.
#pragma once

#include "api/run.h"

typedef enum { EDIT_GUIDANCE, EDIT_MOVERS, EDIT_COUNT } Edit;

typedef struct {
    const char *path;
    const char *const *settings; // the user's, which the edits follow
    int setting_count;
    RunOptions options;
} StageSource;

typedef struct {
    StageSource source;
    char *edits[EDIT_COUNT]; // each a setting, or NULL
    Scenario *scenario;
    Scenario *edited; // owns the guidance, where that has changed since the start
    Simulation *sim;
    Stop (*drags)[2]; // by mover: the way on which it was last dragged
} Stage;

// Each leaves the stage as it was after an error.
bool stage_restart(Stage *stage, Error *error);
// `list` is the YAML of the scenario's key. New guidance holds at once; new movers start the run
// anew.
bool stage_edit(Stage *stage, Edit edit, const char *list, Error *error);

// Takes a mover off its timetable. `place` is local.
void stage_drag(Stage *stage, int mover, Point place, bool at_once);
bool stage_step(Stage *stage, Error *error);
void stage_free(Stage *stage);

double stage_time(const Stage *stage);
bool stage_has_ended(const Stage *stage);
// The scenario as JSON, with the edits.
const struct json_t *stage_echo(const Stage *stage);
