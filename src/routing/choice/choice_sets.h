// Which choice sets a scenario needs, and which of them each agent class may use.
#pragma once

#include "routing/choice/bottlenecks.h"
#include "routing/choice/choice_data.h"
#include "site/site.h"

typedef struct {
    SetData data;
    int32_t field;     // the route field whose mesh and destination it shares
    const bool *exits; // those of the field's exits that it leads to; NULL for all
    // Whether its alternatives end at the next bottleneck. If not, each leads straight to an exit.
    bool has_passages;
} ChoiceSet;

typedef struct {
    Bottlenecks bottlenecks;
    LIST(ChoiceSet) sets;
    float *weights; // as in `ChoiceData`
    int32_t slot_count;
    bool weighs_queues;
    double speed; // m/s, typical of those who choose
} ChoicePlan;

// The plan has no sets if nobody chooses. The site's route fields must have been chosen.
void choice_plan_create(ChoicePlan *plan, const Site *site);
void choice_plan_free(ChoicePlan *plan);

static inline int32_t passage_count(const ChoicePlan *plan) {
    return 2 * (int32_t)plan->bottlenecks.count;
}

static inline bool set_leads_to(const ChoiceSet *set, int32_t exit) {
    return set->data.exit >= 0 ? exit == set->data.exit : !set->exits || set->exits[exit];
}

// Returns the m past a passage that a person may be when they first look for their next one.
static inline double passage_overrun(const Scenario *scenario) {
    return 3 * scenario_cell(scenario) + scenario->model.max_speed * scenario->step;
}
