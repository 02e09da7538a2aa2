# Run by CPack on the staged files: where Debian's customs differ from a plain installation.
set(usr ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX})

# The libraries come from the packages in Depends, and the loader finds those by itself. The program
# keeps the way to libthrong, so that it also runs where the package has only been unpacked.
file(GLOB library ${usr}/${CPACK_THRONG_LIBDIR}/libthrong.so.*.*.*)
file(RPATH_REMOVE FILE ${library})
file(RELATIVE_PATH to_library ${usr}/bin ${usr}/${CPACK_THRONG_LIBDIR})
file(RPATH_SET FILE ${usr}/bin/throng NEW_RPATH $ORIGIN/${to_library})
execute_process(COMMAND gzip -9 --no-name ${usr}/share/man/man1/throng.1 COMMAND_ERROR_IS_FATAL ANY)
# Debian's zsh looks for site-functions only under /usr/local.
file(RENAME ${usr}/share/zsh/site-functions ${usr}/share/zsh/vendor-completions)
