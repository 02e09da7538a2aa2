// The changes of an earlier run, which this one makes again when their time comes.
#pragma once

#include <jansson.h>

#include "api/throng.h"
#include "core/base/text_buffer.h"
#include "scenario/scenario.h"

typedef struct {
    json_t *change;
    double time; // s
    int line;
} ReplayedChange;

// It starts zeroed.
typedef struct {
    char *path;
    LIST(ReplayedChange) changes;
} Replay;

// Returns a log's text. Release its items with free().
TextBuffer replay_read(const char *path, Error *error);
// Checks all that can be checked before the run.
bool replay_parse(Replay *replay, const Scenario *scenario, const char *text, const char *path,
                  Error *error);
void replay_free(Replay *replay);
// Collective. A change is due at the first step that starts at its time or later.
bool replay_due_changes(ThrongSimulation *sim, Error *error);
