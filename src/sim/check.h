// Checks a scenario by doing all of a simulation's start-up and no step, which finds everything
// that a run would refuse.
#pragma once

#include "partition/comm/comm.h"
#include "sim/simulation.h"

typedef struct {
    int64_t people, tiles, walls, route_fields;
    int64_t memory; // bytes, summed over the ranks
} Estimate;

Estimate simulation_estimate(const Simulation *sim);

// Collective. Unless `marks` is NULL, rank 0 gets those of all ranks, also after a refusal. Release
// them with free().
bool simulation_check(const Comm *comm, const Scenario *scenario, int threads, Estimate *estimate,
                      Marks *marks, Error *error);
