#pragma once

#include <stdbool.h>

// Collective. Whether on any machine the ranks' threads outnumber the CPUs that they may use.
bool cpus_are_oversubscribed(int threads);
