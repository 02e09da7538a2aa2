// What a simulation is made of. Only the files of src/sim, and tests, include this.
#pragma once

#include "facilities/facilities.h"
#include "models/models.h"
#include "partition/halo/exchange.h"
#include "routing/routing.h"
#include "sim/measure/inconsistency.h"
#include "sim/measure/map_recorder.h"
#include "sim/measure/queues/queue_log.h"
#include "sim/measure/stalls.h"
#include "sim/measure/statistics.h"
#include "sim/simulation.h"
#include "sim/state/balancer.h"

struct Simulation {
    const Comm *comm;
    SimulationOptions options;
    Backend cpu, gpu; // start-up always uses the CPU
    World world;

    Router router;
    Models models;
    Facilities facilities;
    Exchange exchange;
    Balancer balancer;

    Statistics statistics;
    StallWatch stalls;
    QueueLog queues;
    MapRecorder maps;
    Inconsistency inconsistency;

    Counts counts; // of the last global sum
    int64_t agent_steps;
    bool requests[REQUEST_COUNT];
};

// Returns the fields of a person that a scenario needs, beyond those that everyone has.
FieldSet requested_fields(const Scenario *scenario);
// Collective. False if any rank's backend has failed.
bool check_backends(Simulation *sim, Error *error);
// Collective. Does for people who have just been placed what the end of a step does.
bool settle_start(Simulation *sim, Error *error);
