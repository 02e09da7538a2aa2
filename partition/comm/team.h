// For the files of this folder, which alone know MPI.
#pragma once

#include <mpi.h>

// The ranks that work on one simulation.
MPI_Comm comm_team(void);
