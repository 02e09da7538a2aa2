throng_unit_tests(throng_io)

add_test(NAME test_output_results_on_3_ranks
  COMMAND ${on_3_ranks} $<TARGET_FILE:test_output_results>)
throng_mpi_test(test_output_results test_output_results_on_3_ranks)
