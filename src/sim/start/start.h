// The start of a simulation that a new one and a resumed one share.
#pragma once

#include "partition/comm/comm.h"
#include "sim/simulation.h"

// Returns an empty simulation.
Simulation *simulation_allocate(const Comm *comm, const Scenario *scenario,
                                const SimulationOptions *options);
// Collective. Opens the backends, prepares the site, and checks that there is memory for the rest.
bool simulation_prepare(Simulation *sim, Error *error);
