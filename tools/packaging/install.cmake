# The manual, the completions, the schema, the examples and the job scripts.
# The program installs itself from src/app/cli, and library.cmake installs the library.
set(packaging ${CMAKE_CURRENT_LIST_DIR})
set(data ${CMAKE_INSTALL_DATADIR})

install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY examples jobs DESTINATION ${data}/throng)
add_subdirectory(${packaging}/reference)

# The manual links to ../examples.
file(RELATIVE_PATH examples
  ${CMAKE_INSTALL_FULL_DOCDIR} ${CMAKE_INSTALL_FULL_DATADIR}/throng/examples)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/packaging)
file(CREATE_LINK ${examples} ${PROJECT_BINARY_DIR}/packaging/examples SYMBOLIC RESULT linked)
if(linked EQUAL 0) # not every file system has links
  install(FILES ${PROJECT_BINARY_DIR}/packaging/examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
endif()

include(${packaging}/generate.cmake)
install(FILES ${generated}/throng.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/throng.bash DESTINATION ${data}/bash-completion/completions RENAME throng)
install(FILES ${generated}/throng.zsh DESTINATION ${data}/zsh/site-functions RENAME _throng)
install(FILES ${generated}/throng.fish DESTINATION ${data}/fish/vendor_completions.d)

include(${packaging}/deb.cmake)
