// What a run found out about people and places, and its part of summary.json.
#pragma once

#include "io/results/clearance.h"
#include "io/results/crowding.h"
#include "io/results/flow_meter.h"
#include "io/results/input_hash.h"
#include "io/results/people_table.h"

typedef struct {
    InputHash inputs;
    Remaining remaining;
    Clearance clearance;
    Crowding crowding;
    const FlowMeter *meter;
    const Release *releases;
} Findings;

void findings_add(json_t *root, const Scenario *scenario, const Summary *summary,
                  const Findings *findings);
