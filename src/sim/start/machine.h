// What this rank may use of its machine.
#pragma once

#include "partition/comm/comm.h"
#include <stdint.h>

// The cores in its affinity mask, but no more than its share of the machine's.
int machine_default_threads(const Comm *comm);
// Bytes: its share of the machine's memory, or of the control group's limit if that is lower.
int64_t machine_memory_share(const Comm *comm);
