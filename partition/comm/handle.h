// The MPI handle of a communicator, for the files of this folder, which alone know MPI.
#pragma once

#include "partition/comm/comm.h"
#include <mpi.h>

MPI_Comm comm_handle(const Comm *comm);
