# Installs libthrong with its header, and with what pkg-config and CMake need to find them.
if(SKBUILD) # A wheel has them inside the Python package, and cannot hold links.
  set_property(TARGET throng_shared PROPERTY VERSION)
  set_property(TARGET throng_shared PROPERTY SOVERSION)
  install(TARGETS throng_shared
    LIBRARY DESTINATION throng COMPONENT python
    PUBLIC_HEADER DESTINATION throng/include COMPONENT python)
  return()
endif()

include(CMakePackageConfigHelpers)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/Throng)
install(TARGETS throng_shared EXPORT throng INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT throng NAMESPACE Throng:: FILE ThrongConfig.cmake DESTINATION ${package})
write_basic_package_version_file(ThrongConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/ThrongConfigVersion.cmake DESTINATION ${package})

# throng_pkg_config(FILE LIBRARY_FOLDER HEADER_FOLDER): both folders are relative to the file, so that an
# installation can be moved.
function(throng_pkg_config file libraries headers)
  file(CONFIGURE OUTPUT ${file} @ONLY CONTENT [[
libdir=${pcfiledir}/@libraries@
includedir=${pcfiledir}/@headers@

Name: throng
Description: @PROJECT_DESCRIPTION@
Version: @PROJECT_VERSION@
Libs: -L${libdir} -lthrong
Cflags: -I${includedir}
]])
endfunction()
file(RELATIVE_PATH headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
throng_pkg_config(packaging/throng.pc .. ${headers})
install(FILES ${PROJECT_BINARY_DIR}/packaging/throng.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# The build folder serves as well, without an installation.
throng_pkg_config(throng.pc . include)
export(EXPORT throng NAMESPACE Throng:: FILE ThrongConfig.cmake)
