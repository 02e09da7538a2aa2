// What this rank may use of its machine.
#pragma once

#include "partition/comm/comm.h"
#include <stdint.h>

// Returns the cores in its affinity mask, but no more than its share of the machine's.
int machine_default_threads(const Comm *comm);
// Returns its share, in bytes, of the machine's memory, or of the control group's limit if that is
// lower.
int64_t machine_memory_share(const Comm *comm);
