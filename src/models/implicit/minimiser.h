// The iterations of the implicit solve, and the launches that they are made of.
#pragma once

#include <math.h>

#include "models/implicit/solver.h"

// Launches a kernel over the rank's own people.
void solver_launch(Solver *solver, const Kernel *kernel);
// Does the same for a kernel that adds to the first total, and returns this rank's total.
const int64_t *solver_count(Solver *solver, const Kernel *kernel);

// These are collective.
int64_t solver_count_all(Solver *solver, const Kernel *kernel);
// Makes a trial that far along a direction, and sends it to the peers.
void solver_propose(Solver *solver, const Direction *direction, double length);
// The accepted velocities must be free of collisions at the start.
void solver_minimise(Solver *solver, int64_t people);
