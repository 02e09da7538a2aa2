// What the page can ask for.
#pragma once

#include "app/sketch/server.h"
#include "app/sketch/stage.h"

typedef struct {
    Stage stage;
    double speed; // times real time; 0 while paused
    double due;   // s, the simulated time to which the stage is to catch up
} Show;

// A `Handler`, whose context is a `Show`.
Reply answer_page(const Request *request, void *context);
