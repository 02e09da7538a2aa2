# The library is linked statically here, so that the test can make its allocations fail.
add_executable(test_out_of_memory test_out_of_memory.c ../api/support.c)
target_include_directories(test_out_of_memory PRIVATE ../api ${PROJECT_SOURCE_DIR}/src/api)
target_link_libraries(test_out_of_memory PRIVATE throng_api PkgConfig::CMOCKA)
target_link_options(test_out_of_memory PRIVATE LINKER:--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc)
set_target_properties(test_out_of_memory PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
add_test(NAME test_out_of_memory COMMAND test_out_of_memory)
# Small blocks are lost when memory runs out. The test weighs them itself.
set_tests_properties(test_out_of_memory PROPERTIES LABELS unit
  ENVIRONMENT "ASAN_OPTIONS=exitcode=99:detect_leaks=0;OMP_WAIT_POLICY=passive")
