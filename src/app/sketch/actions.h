// What the page can ask for.
#pragma once

#include "app/sketch/live_run.h"
#include "app/sketch/server.h"

typedef struct {
    LiveRun run;
    double speed; // times real time; 0 while paused
    double due;   // s, the simulated time that the run is to catch up with
} Player;

// A `Handler`, whose context is a `Player`.
Reply answer_page(const Request *request, void *context);
