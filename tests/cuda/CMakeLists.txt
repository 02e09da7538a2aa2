# The files of cuda/, compiled as C++ against a stand-in for the CUDA runtime. Needs no toolkit.
enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF) # so that the standard is on the command line, for clang-tidy

add_library(standin STATIC memory.cpp streams.cpp warps.cpp)
target_include_directories(standin PUBLIC include)
target_link_libraries(standin PUBLIC throng_options)

add_executable(test_standin test_standin.cpp)
target_link_libraries(test_standin PRIVATE standin PkgConfig::CMOCKA)
add_test(NAME test_standin COMMAND test_standin)
set_tests_properties(test_standin PROPERTIES LABELS cuda)

set(whole_api $<LINK_LIBRARY:WHOLE_ARCHIVE,throng_api>)
# Its own backend_open_cuda comes first, so the linker takes nothing from throng_cuda.
add_executable(throng-standin aware_mpi.cpp ${THRONG_CUDA_SOURCES})
set_source_files_properties(${THRONG_CUDA_SOURCES} PROPERTIES LANGUAGE CXX)
target_compile_definitions(throng-standin PRIVATE OMPI_SKIP_MPICXX)
target_link_libraries(throng-standin PRIVATE standin throng_main ${whole_api})
set_target_properties(test_standin throng-standin
  PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

# The same, with the kernels under ThreadSanitizer. The host's code is left as it is.
if(NOT THRONG_SANITIZE)
  add_executable(throng-races aware_mpi.cpp memory.cpp streams.cpp warps.cpp ${THRONG_CUDA_SOURCES})
  target_include_directories(throng-races PRIVATE include)
  target_compile_definitions(throng-races PRIVATE OMPI_SKIP_MPICXX)
  target_compile_options(throng-races PRIVATE -fsanitize=thread -O1 -g1)
  target_link_options(throng-races PRIVATE -fsanitize=thread)
  target_link_libraries(throng-races PRIVATE throng_main ${whole_api})
  set_target_properties(throng-races PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
endif()

# The script takes its list of models from the program. Under the sanitizers its forty runs would
# take minutes, so there one rank does, and three runs that use every part look for leaks.
set(rank_counts 1 3)
if(THRONG_SANITIZE)
  set(rank_counts 1)
  set(examples ${PROJECT_SOURCE_DIR}/examples)
  set(hall ${examples}/hall.yaml --set model=hybrid --set routing=congestion)
  set(guided ${examples}/guidance/crosswalk.yaml --set model=personal-space)
  set(implicit ${examples}/implicit/evacuation.yaml --set power_law.iterations=6)
  foreach(run hall guided implicit)
    add_test(NAME no_leaks_${run} COMMAND sh -c [["$@"; test $? = 3]] - $<TARGET_FILE:throng-standin>
      run ${${run}} --set time.limit=0.5 --backend cuda --threads 1 -o no-leaks-${run} --force)
    throng_mpi_test(no_leaks_${run})
  endforeach()
endif()
foreach(ranks ${rank_counts})
  add_test(NAME cuda_equals_cpu_on_${ranks}_ranks
    COMMAND ${CMAKE_COMMAND} -E env ASAN_OPTIONS=exitcode=99:detect_leaks=0
      ${PROJECT_SOURCE_DIR}/tools/gpu-check.sh --compare-only --ranks ${ranks}
      --throng $<TARGET_FILE:throng-standin>)
  throng_mpi_test(cuda_equals_cpu_on_${ranks}_ranks)
  # The longest tests start first.
  set_tests_properties(cuda_equals_cpu_on_${ranks}_ranks PROPERTIES LABELS cuda COST 100)
endforeach()
