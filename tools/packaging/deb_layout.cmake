# Run by CPack on the staged files: where Debian's customs differ from a plain installation.
set(usr ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX})

# The libraries come from the packages in Depends, and the loader finds those by itself.
file(RPATH_REMOVE FILE ${usr}/bin/throng)
execute_process(COMMAND gzip -9 --no-name ${usr}/share/man/man1/throng.1 COMMAND_ERROR_IS_FATAL ANY)
# Debian's zsh looks for site-functions only under /usr/local.
file(RENAME ${usr}/share/zsh/site-functions ${usr}/share/zsh/vendor-completions)
