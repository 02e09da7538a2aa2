// Gives the backend the tables that the kernels of route choice read.
#pragma once

#include "routing/choice/route_choice.h"

// The first call uploads the plan. It and any call after a solve upload the graph, with a forecast
// in which nobody waits.
void choice_tables_update(RouteChoice *choice, World *world);
