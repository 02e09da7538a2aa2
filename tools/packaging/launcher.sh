#!/bin/sh
# bin/throng and bin/mpirun of the archive that tools/bundle.sh makes. It starts the program of its
# own name with the archive's loader and libraries.
self=$(readlink -f "$0")
root=${self%/bin/*}
libraries=$root/libraries
export OPAL_PREFIX="$root" OPAL_PKGLIBDIR="$libraries/openmpi" OPAL_PKGDATADIR="$root/share/openmpi"
export OPAL_SYSCONFDIR="$root/etc" PMIX_PKGDATADIR="$root/share/pmix"
export PMIX_LIBDIR="$libraries" PMIX_PKGLIBDIR="$libraries/pmix" HWLOC_PLUGINS_PATH="$libraries/hwloc"
# The archive has no plugin for a network, so the ranks share one machine.
export OMPI_MCA_plm=isolated OMPI_MCA_oob_tcp_if_include=lo
exec "$libraries/ld.so" --library-path "$libraries${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}" \
    "$root/libexec/${self##*/}" "$@"
