// The rules of all groups: one for each profile, share of the exits and leg of the route.
#pragma once

#include "core/base/memory.h"
#include "scenario/scenario.h"
#include "site/site_data.h"

typedef struct {
    const Scenario *scenario;
    LIST(AgentClass) classes; // their fields are left to the site
    int32_t *first_class;     // by group
    bool *uses_exit;          // by rule and exit
} ClassTable;

void class_table_create(ClassTable *book, const Scenario *scenario);
void class_table_free(ClassTable *book);
// For the first leg.
int32_t class_table_find(const ClassTable *book, int group, int profile, int exit_share);
// Opens every exit to those whose own are all shut for good by then.
void class_table_lift_exits(ClassTable *book, double time);

static inline bool *class_table_exits(const ClassTable *book, size_t agent_class) {
    return book->uses_exit + agent_class * book->scenario->exit_count;
}
