// Keeps a whole queue from running to a free exit at once. Whoever changes to a passage makes the
// next one wait longer there, so only those with the highest gains change, as far as their gain
// outlasts that. They are the ones at the back of a queue, who can leave it without pushing.
#pragma once

#include "routing/choice/forecast.h"

// `counts` and `cutoffs` are as in `ChoiceData`.
void find_cutoffs(const Network *network, const int64_t *counts, float *cutoffs);
