// Whether a benchmark has enough CPUs for its times to mean anything.
#pragma once

#include "partition/comm/comm.h"
#include <stdbool.h>

// Collective. Whether on any machine the ranks' threads outnumber the CPUs that they may use.
bool cpus_are_oversubscribed(const Comm *comm, int threads);
