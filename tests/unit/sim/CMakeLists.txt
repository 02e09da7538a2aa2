throng_unit_tests(throng_sim scenario_support)

add_test(NAME test_sim_simulation_on_3_ranks
  COMMAND ${on_3_ranks} $<TARGET_FILE:test_sim_simulation>)
throng_mpi_test(test_sim_simulation test_sim_simulation_on_3_ranks)
