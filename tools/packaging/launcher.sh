#!/bin/sh
# bin/throng and bin/mpirun of the archive that tools/bundle.sh makes. It starts the program of its
# own name with the archive's loader and libraries.
self=$(readlink -f "$0")
root=${self%/bin/*}
export OPAL_PREFIX="$root" OPAL_PKGLIBDIR="$root/lib/openmpi" OPAL_PKGDATADIR="$root/share/openmpi"
export OPAL_SYSCONFDIR="$root/etc" PMIX_PKGDATADIR="$root/share/pmix"
export PMIX_LIBDIR="$root/lib" PMIX_PKGLIBDIR="$root/lib/pmix" HWLOC_PLUGINS_PATH="$root/lib/hwloc"
# The archive has no plugin for a network, so the ranks share one machine.
export OMPI_MCA_plm=isolated OMPI_MCA_oob_tcp_if_include=lo
exec "$root/lib/ld.so" --library-path "$root/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}" \
    "$root/libexec/${self##*/}" "$@"
