// Landings on which a stair turns. People keep their stair speed there, since they have to turn and
// then take steps again.
#pragma once

#include "scenario/pool.h"
#include "scenario/scenario.h"

// Fills in the scenario's landings from its stairs.
void find_landings(Scenario *scenario, Pool *store);
// A landing may span the floors of its two flights, and one between them.
bool landing_is_on(const Scenario *scenario, const Landing *landing, int floor);
