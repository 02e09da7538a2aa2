// What a run found out about people and places, and its part of summary.json.
#pragma once

#include "output/clearance.h"
#include "output/crowding.h"
#include "output/flow_meter.h"
#include "output/input_hash.h"
#include "output/people_table.h"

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
