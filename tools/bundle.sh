#!/usr/bin/env bash
caller=$PWD
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

usage() {
    cat <<'TEXT'
usage: tools/bundle.sh [--throng PATH] [-o FILE]

Builds Throng with CUDA, and packs it with its libraries, mpirun, the examples and the GPU check.
The archive runs from any folder of another Linux machine, without root or installation.
  --throng PATH   pack this binary instead of building one
  -o FILE         write this archive (default build-cuda/throng-VERSION-MACHINE.tar.xz);
                  its ending chooses the compression
TEXT
}

program='' archive=''
while (($#)); do
    case $1 in
    --throng) program=$(cd "$caller" && realpath -e "${2:?--throng needs a path}") && shift ;;
    -o) archive=$(cd "$caller" && realpath "${2:?-o needs a path}") && shift ;;
    -h | --help) usage && exit ;;
    *) usage >&2 && exit 2 ;;
    esac
    shift
done

if [[ -z $program ]]; then
    tools/setup.sh --no-build
    build_preset cuda
    program=$PWD/build-cuda/throng
fi
name=throng-$("$program" --version | awk '{print $2; exit}')-$(uname -m)
archive=${archive:-$PWD/build-cuda/$name.tar.xz}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/$name
# mpirun puts a folder named lib on LD_LIBRARY_PATH, where the machine's own programs would find ours.
mkdir -p "$root"/{bin,libexec,libraries/openmpi,libraries/pmix,share/licenses,tools}

mpi_path() {
    ompi_info --parsable --path "$1" | cut -d: -f3-
}

# The archive is for one machine, so it leaves out the plugins for networks and batch systems.
copy_mpi() {
    local plugin
    cp -L "$(command -v orterun)" "$root/libexec/mpirun"
    cp -rL "$(mpi_path pkgdatadir)" "$root/share/openmpi"
    for plugin in "$(mpi_path pkglibdir)"/mca_*.so; do
        case ${plugin##*/mca_} in
        *ucx* | *ofi* | mtl_* | *openib* | btl_tcp* | *slurm* | *flux* | plm_rsh* | *monitoring*) ;;
        atomic_* | memheap_* | scoll_* | spml_* | sshmem_*) ;; # OpenSHMEM's
        *) cp -L "$plugin" "$root/libraries/openmpi" ;;
        esac
    done
    cp -L "$(pkg-config --variable=libdir pmix)"/pmix/*.so "$root/libraries/pmix"
    cp -rL "$(pkg-config --variable=prefix pmix)/share/pmix" "$root/share"
}

# The C library and its loader go too, so that the other machine's may be older.
copy_libraries() {
    local libraries libc
    mapfile -t libraries < <(libraries_of "$program" "$root/libexec/mpirun" "$root"/libraries/*/*.so)
    # NVIDIA's driver needs these three, and they must match the C library.
    libc=$(printf '%s\n' "${libraries[@]}" | grep '/libc\.so')
    libraries+=("${libc%/*}"/{libdl.so.2,libpthread.so.0,librt.so.1})
    cp -L "${libraries[@]}" "$root/libraries"
    mv "$root"/libraries/ld-linux*.so* "$root/libraries/ld.so"
    copy_licences "$root/share/licenses" "${libraries[@]}"
}

cp "$program" "$root/libexec/throng"
copy_mpi
copy_libraries
strip "$root/libexec/throng" "$root"/libraries/libthrong.so*
install tools/packaging/launcher.sh "$root/bin/throng"
install tools/packaging/launcher.sh "$root/bin/mpirun"
cp -r README.md docs examples "$root"
cp tools/common.sh tools/gpu-check.sh "$root/tools"
tar --create --auto-compress --file "$archive" --directory "$work" --owner 0 --group 0 "$name"
echo "$archive: $(($(stat --format %s "$archive") / 1000)) kB"
