# These see only throng.h and the shared library, as a user's program does.
add_library(api_user INTERFACE)
target_link_libraries(api_user INTERFACE throng_options throng_shared OpenMP::OpenMP_C MPI::MPI_C)
throng_unit_tests(api_user)

add_test(NAME test_api_ranks_on_3_ranks COMMAND ${on_3_ranks} $<TARGET_FILE:test_api_ranks>)
throng_mpi_test(test_api_ranks test_api_ranks_on_3_ranks)
