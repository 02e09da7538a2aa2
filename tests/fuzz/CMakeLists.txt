# tools/fuzz.sh links this with libFuzzer. Here it is only compiled, for the warnings and the linter.
add_library(fuzz_entry OBJECT fuzzer.c)
target_link_libraries(fuzz_entry PRIVATE throng_catalogue)

add_executable(fuzz_replay replay.c harness.c)
target_link_libraries(fuzz_replay PRIVATE throng_catalogue)
target_link_options(fuzz_replay PRIVATE LINKER:--wrap=resolve_path)
set_target_properties(fuzz_replay PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
file(GLOB cases CONFIGURE_DEPENDS cases/*)
add_test(NAME fuzz_replay COMMAND fuzz_replay ${cases})
set_tests_properties(fuzz_replay PROPERTIES LABELS unit TIMEOUT 120)
