# MPI, a parallel HDF5 that was built on that MPI, and METIS.
include(CheckSymbolExists)
find_package(MPI REQUIRED COMPONENTS C)

# throng_libraries_named(VARIABLE TAG FILE...): the MPI libraries that those shared libraries give under
# that tag, which is SONAME or NEEDED.
function(throng_libraries_named variable tag)
  execute_process(COMMAND ${CMAKE_OBJDUMP} --private-headers ${ARGN} OUTPUT_VARIABLE headers ERROR_QUIET)
  string(REGEX MATCHALL "${tag} +libmpi[^\n]*" names "${headers}")
  list(TRANSFORM names REPLACE "^${tag} +" "")
  set(${variable} ${names} PARENT_SCOPE)
endfunction()

# The answers below are cached, so they are asked again for another MPI.
if(NOT THRONG_MPI_SEEN STREQUAL MPI_C_LIBRARIES)
  unset(THRONG_OPEN_MPI CACHE)
  unset(THRONG_PARALLEL_HDF5 CACHE)
  unset(HDF5_FOUND CACHE)
  set(THRONG_MPI_SEEN "${MPI_C_LIBRARIES}" CACHE INTERNAL "")
endif()
set(CMAKE_REQUIRED_LIBRARIES MPI::MPI_C)
check_symbol_exists(OPEN_MPI mpi.h THRONG_OPEN_MPI)
if(THRONG_OPEN_MPI)
  set(family openmpi)
else()
  set(family mpich)
endif()

# Distributions name each parallel build after its MPI. Elsewhere the one HDF5 is plain `hdf5`, and may
# have only its compiler wrapper to describe it.
add_library(throng_hdf5 INTERFACE)
pkg_search_module(HDF5 IMPORTED_TARGET hdf5-${family} hdf5)
if(HDF5_FOUND)
  target_link_libraries(throng_hdf5 INTERFACE PkgConfig::HDF5)
  set(hdf5_files ${HDF5_LINK_LIBRARIES})
else()
  set(HDF5_PREFER_PARALLEL ON)
  find_package(HDF5 MODULE REQUIRED COMPONENTS C)
  target_link_libraries(throng_hdf5 INTERFACE HDF5::HDF5)
  set(hdf5_files ${HDF5_C_LIBRARIES})
endif()
# Its header includes mpi.h.
target_link_libraries(throng_hdf5 INTERFACE MPI::MPI_C)

set(advice "Install the parallel HDF5 for that MPI (on Debian, libhdf5-${family}-dev) or put its prefix "
  "first in CMAKE_PREFIX_PATH, or choose the other MPI with -DMPI_C_COMPILER. Then configure with --fresh.")
list(FILTER hdf5_files INCLUDE REGEX "libhdf5[^/]*$")
throng_libraries_named(ours SONAME ${MPI_C_LIBRARIES})
throng_libraries_named(theirs NEEDED ${hdf5_files})
foreach(library ${theirs})
  if(ours AND NOT library IN_LIST ours)
    message(FATAL_ERROR "${hdf5_files} was built on ${library}, but ${MPI_C_COMPILER} links ${ours}. " ${advice})
  endif()
endforeach()
get_target_property(CMAKE_REQUIRED_LIBRARIES throng_hdf5 INTERFACE_LINK_LIBRARIES)
check_symbol_exists(H5Pset_fapl_mpio hdf5.h THRONG_PARALLEL_HDF5)
unset(CMAKE_REQUIRED_LIBRARIES)
if(NOT THRONG_PARALLEL_HDF5)
  unset(THRONG_PARALLEL_HDF5 CACHE)
  message(FATAL_ERROR "${hdf5_files} is not a parallel HDF5 for ${MPI_C_COMPILER}. " ${advice})
endif()

# The header is looked for beside the library, because it says how wide that library's indices are.
find_library(METIS_LIBRARY metis HINTS ${METIS_ROOT} ENV METIS_ROOT PATH_SUFFIXES lib lib64 REQUIRED)
cmake_path(GET METIS_LIBRARY PARENT_PATH metis_folder)
find_path(METIS_INCLUDE_DIR metis.h PATHS ${metis_folder}/../include ${metis_folder}/../../include NO_DEFAULT_PATH)
find_path(METIS_INCLUDE_DIR metis.h PATH_SUFFIXES metis REQUIRED)
add_library(throng_metis INTERFACE)
target_include_directories(throng_metis SYSTEM INTERFACE ${METIS_INCLUDE_DIR})
target_link_libraries(throng_metis INTERFACE ${METIS_LIBRARY})
# From 5.2 on, METIS may leave its helpers to GKlib.
find_library(GKLIB_LIBRARY GKlib PATHS ${metis_folder} NO_DEFAULT_PATH)
if(GKLIB_LIBRARY)
  target_link_libraries(throng_metis INTERFACE ${GKLIB_LIBRARY})
endif()
