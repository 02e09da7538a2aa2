# Fills in the man page, the completions and docs/commands.md from the program's own tables.
set(generated ${PROJECT_BINARY_DIR}/packaging)
file(MAKE_DIRECTORY ${generated})

file(GLOB sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/generator/*.c)
add_executable(fill_template ${sources})
target_link_libraries(fill_template PRIVATE throng_cli)
set_target_properties(fill_template PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${generated})

set(outputs "")
foreach(template throng.1.in commands.md.in completion/throng.bash completion/throng.zsh
    completion/throng.fish)
  string(REGEX REPLACE "^.*/|\\.in$" "" name ${template})
  add_custom_command(OUTPUT ${generated}/${name} VERBATIM
    COMMAND fill_template ${CMAKE_CURRENT_LIST_DIR}/${template} ${generated}/${name}
    DEPENDS fill_template ${CMAKE_CURRENT_LIST_DIR}/${template})
  list(APPEND outputs ${generated}/${name})
endforeach()
add_custom_target(fill_templates DEPENDS ${outputs})
# A build of the program alone can then be installed and tested.
add_dependencies(throng fill_templates)

# docs/commands.md is committed, so that it can be read without a build.
add_custom_target(update_commands_page VERBATIM
  COMMAND ${CMAKE_COMMAND} -E copy ${generated}/commands.md ${PROJECT_SOURCE_DIR}/docs/commands.md)
add_dependencies(update_commands_page fill_templates)
if(THRONG_TESTS)
  set(advice "docs/commands.md is stale. Run: cmake --build build --target update_commands_page")
  add_test(NAME commands_page_is_current COMMAND sh -c "diff \"$0\" \"$1\" || ! echo '${advice}'"
    ${PROJECT_SOURCE_DIR}/docs/commands.md ${generated}/commands.md)
  set_tests_properties(commands_page_is_current PROPERTIES LABELS unit)
endif()
