// The agent classes of all groups. There is one for each profile, share of the exits and leg of the
// route.
#pragma once

#include "core/base/memory.h"
#include "scenario/scenario.h"
#include "site/site_data.h"

typedef struct {
    const Scenario *scenario;
    LIST(AgentClass) classes; // routing fills in their `field`
    int32_t *first_class;     // by group
    bool *uses_exit;          // by class and exit
    bool *first_exits;        // the same at time 0, by which classes share their route fields
} ClassTable;

void class_table_create(ClassTable *table, const Scenario *scenario);
void class_table_free(ClassTable *table);
// Returns the class for the first leg.
int32_t class_table_find(const ClassTable *table, int group, int profile, int exit_share);
// Opens every exit to the classes whose own exits are all shut for good at that time, and
// gives the others their own again.
void class_table_open_other_exits(ClassTable *table, double time);

static inline bool *class_table_exits(const ClassTable *table, size_t agent_class) {
    return table->uses_exit + agent_class * table->scenario->exit_count;
}
