# Writes the scenario's JSON Schema and docs/reference.md from the tables of keys.
include(GNUInstallDirs)
set(generated ${PROJECT_BINARY_DIR}/packaging)
file(MAKE_DIRECTORY ${generated})

add_executable(describe_keys main.c json_schema.c page.c)
target_link_libraries(describe_keys PRIVATE throng_catalogue)
set_target_properties(describe_keys PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${generated})

set(outputs ${generated}/scenario.schema.json ${generated}/reference.md)
add_custom_command(OUTPUT ${outputs} COMMAND describe_keys ${outputs} DEPENDS describe_keys VERBATIM)
add_custom_target(scenario_reference DEPENDS ${outputs})
# A build of the program alone can then be installed and tested.
add_dependencies(throng scenario_reference)
install(FILES ${generated}/scenario.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/throng)

# docs/reference.md is committed, so that it can be read without a build.
add_custom_target(update_reference_page VERBATIM
  COMMAND ${CMAKE_COMMAND} -E copy ${generated}/reference.md ${PROJECT_SOURCE_DIR}/docs/reference.md)
add_dependencies(update_reference_page scenario_reference)
if(THRONG_TESTS)
  set(advice "docs/reference.md is stale. Run: cmake --build build --target update_reference_page")
  add_test(NAME reference_page_is_current COMMAND sh -c "diff \"$0\" \"$1\" || ! echo '${advice}'"
    ${PROJECT_SOURCE_DIR}/docs/reference.md ${generated}/reference.md)
  set_tests_properties(reference_page_is_current PROPERTIES LABELS unit)
endif()
