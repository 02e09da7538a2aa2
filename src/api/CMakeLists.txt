throng_library(throng_api throng_io)

# libthrong. A struct may grow in a minor release, so that is part of the name that programs load.
add_library(throng_shared SHARED)
add_library(Throng::throng ALIAS throng_shared)
target_link_libraries(throng_shared PRIVATE $<LINK_LIBRARY:WHOLE_ARCHIVE,throng_api>)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
# It is never unloaded, because OpenMP's threads and HDF5's hook in MPI_Finalize would outlive their code.
target_link_options(throng_shared PRIVATE LINKER:--version-script=${exports} LINKER:-z,nodelete)
target_include_directories(throng_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
set_target_properties(throng_shared PROPERTIES
  OUTPUT_NAME throng EXPORT_NAME throng LINKER_LANGUAGE C LINK_DEPENDS ${exports}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} PUBLIC_HEADER ${CMAKE_CURRENT_SOURCE_DIR}/throng.h
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  # On a cluster, MPI and HDF5 often lie outside the loader's usual paths.
  INSTALL_RPATH_USE_LINK_PATH ON)
target_sources(throng_shared PRIVATE throng.h)
configure_file(throng.h ${PROJECT_BINARY_DIR}/include/throng.h COPYONLY)
