// The MPI handle of a communicator, for the files of this folder, which alone know MPI.
#pragma once

#include "partition/comm/comm.h"
#include <mpi.h>

// Collective. Returns a copy of that communicator.
Comm *comm_of(MPI_Comm ranks);
// A rank that is alone has none.
MPI_Comm comm_handle(const Comm *comm);
