throng_library(throng_partition throng_kernels MPI::MPI_C throng_hdf5 throng_metis)
