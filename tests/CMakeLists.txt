pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
# Its release 2 deprecates names for which release 1 has no others.
target_compile_options(PkgConfig::CMOCKA INTERFACE -Wno-deprecated-declarations)

# throng_unit_tests(LIBRARY...): a cmocka program for each test_*.c of the current folder.
function(throng_unit_tests)
  file(GLOB programs CONFIGURE_DEPENDS test_*.c)
  file(GLOB shared CONFIGURE_DEPENDS *.c)
  list(REMOVE_ITEM shared ${programs})
  if(shared)
    get_filename_component(suite ${CMAKE_CURRENT_SOURCE_DIR} NAME)
    set(support ${suite}_support)
    add_library(${support} STATIC ${shared})
    target_link_libraries(${support} PUBLIC PkgConfig::CMOCKA ${ARGN})
  endif()
  foreach(program ${programs})
    get_filename_component(name ${program} NAME_WE)
    add_executable(${name} ${program})
    target_link_libraries(${name} PRIVATE ${support} PkgConfig::CMOCKA ${ARGN})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES LABELS unit)
  endforeach()
endfunction()

# throng_mpi_test(NAME...): the environment of tests that start MPI. Only the slow unwinder finds the
# names by which Open MPI's own leaks are suppressed.
function(throng_mpi_test)
  set(environment ASAN_OPTIONS=exitcode=99:fast_unwind_on_malloc=0
    "LSAN_OPTIONS=suppressions='${PROJECT_SOURCE_DIR}/.ci/lsan.supp'"
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_mpi_yield_when_idle=1
    OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo)
  set_tests_properties(${ARGN} PROPERTIES LABELS unit TIMEOUT 300 ENVIRONMENT "${environment}")
endfunction()

set(on_3_ranks ${MPIEXEC_EXECUTABLE} -n 3)
if(THRONG_OPEN_MPI) # MPICH does so unasked
  list(APPEND on_3_ranks --oversubscribe)
endif()

file(GLOB suites CONFIGURE_DEPENDS unit/*/CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
add_executable(embed ${PROJECT_SOURCE_DIR}/examples/library/embed.c)
target_link_libraries(embed PRIVATE Throng::throng throng_options)
add_test(NAME example_embeds_throng COMMAND embed)
throng_mpi_test(example_embeds_throng)
add_subdirectory(cuda)
add_subdirectory(fuzz)
