// Whether a scenario needs the rules of right of way. A crowd that sets off at once, and follows
// one route field, does not pay for them.
#pragma once

#include "scenario/scenario.h"

// Whether someone may meet a person who stands, or who comes the other way.
bool has_encounters(const Scenario *scenario);
