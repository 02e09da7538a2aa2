// The rules of all groups: one for each profile, share of the exits and leg of the route.
#pragma once

#include "base/memory.h"
#include "kernels/data.h"
#include "scenario/scenario.h"

typedef struct {
    const Scenario *scenario;
    LIST(Rule) rules;    // their fields are left to the site
    int32_t *first_rule; // by group
    bool *uses_exit;     // by rule and exit
} Rulebook;

void rulebook_create(Rulebook *book, const Scenario *scenario);
void rulebook_free(Rulebook *book);
// For the first leg.
int32_t rulebook_find(const Rulebook *book, int group, int profile, int exit_share);
// Opens every exit to those whose own are all shut for good by then.
void rulebook_lift_exits(Rulebook *book, double time);

static inline bool *rulebook_exits(const Rulebook *book, size_t rule) {
    return book->uses_exit + rule * book->scenario->exit_count;
}
