// Checkpoints of format 1, which named neither a person's fields nor the parts of the state. Their
// records are laid out as today's.
#pragma once

#include "core/base/sections.h"
#include "scenario/scenario.h"

// Sorts the state's items into today's sections, ready to be read.
Sections migrate_format_1(Archive *state, const Scenario *scenario);
