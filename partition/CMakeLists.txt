find_library(METIS_LIBRARY metis REQUIRED)
throng_library(throng_partition throng_kernels MPI::MPI_C PkgConfig::HDF5 ${METIS_LIBRARY})
