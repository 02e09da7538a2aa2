// Starts and stops MPI. This is for a program that owns its process, and so not for the library.
#pragma once

#include "partition/comm/comm.h"

void comm_start(int *argc, char ***argv);
void comm_stop(void);
// Returns all ranks of the job.
const Comm *comm_world(void);
