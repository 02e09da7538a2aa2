# shellcheck shell=bash
# Sourced by the other scripts. Leaves them in the project's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# The packages that tools/setup.sh has taken from conda-forge, if any, come before the system's.
use_conda() {
    [[ -d .conda/conda-meta ]] || return 0
    local prefix=$PWD/.conda
    export PATH=$prefix/bin:$PATH CC=$prefix/bin/cc CXX=$prefix/bin/c++
    export CMAKE_PREFIX_PATH=$prefix PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig:$prefix/share/pkgconfig
    export LDFLAGS="-Wl,-rpath,$prefix/lib -Wl,-rpath-link,$prefix/lib"
}
use_conda

fail() {
    echo "$(basename "$0"): $*" >&2
    exit 1
}

# nproc would answer with OMP_NUM_THREADS.
cores() {
    env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc
}

# One more than the cores, since every run waits a moment for MPI to start.
test_workers() {
    echo $(($(cores) + 1))
}

# Open MPI on this machine alone: shared memory and loopback, also as root and in a container.
use_local_mpi() {
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
    export OMPI_MCA_btl_vader_single_copy_mechanism=none
}

# For thousands of short runs on a few cores.
prepare_for_tests() {
    use_local_mpi
    # hwloc would load its plugins and read every PCI device: a quarter of a short run.
    export HWLOC_PLUGINS_PATH=/nonexistent HWLOC_COMPONENTS=-linuxio,-x86
    export PMIX_MCA_gds=hash # its shared-memory store takes a third of a short run on three ranks
    # After a status other than 0, mpirun would wait for ranks that are gone.
    export OMPI_MCA_odls_base_sigkill_timeout=0
    # The workers fill the cores, so idle threads must not spin.
    export OPENBLAS_NUM_THREADS=1 OMP_WAIT_POLICY=passive
    unset PYTHONDONTWRITEBYTECODE # or every worker compiles every module again
}

missing_debian() {
    local package
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            echo "$package"
    done
}

install_debian() {
    local missing as_root=()
    command -v dpkg-query >/dev/null ||
        fail "this needs Debian; elsewhere follow docs/contributing.md"
    mapfile -t missing < <(missing_debian "$@")
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        command -v sudo >/dev/null || fail "there is no sudo; as root, install: ${missing[*]}"
        as_root=(sudo)
    fi
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -y)
    "${apt[@]}" update
    "${apt[@]}" install --no-install-recommends "${missing[@]}"
}

# libraries_of FILE...: the paths of the shared libraries that they load, one a line.
libraries_of() {
    ldd "$@" | grep -oP '^\s(\S+ => )?\K/\S+' | sort -u
}

# copy_licences FOLDER LIBRARY...: those of the Debian packages that the libraries belong to.
copy_licences() {
    local file package
    mkdir -p "$1"
    for file in "${@:2}"; do
        [[ $file == */libthrong.so* ]] || echo "*/$(basename "$(realpath "$file")")"
    done | xargs dpkg-query --search | cut -d: -f1 | sort -u | while read -r package; do
        cp -L "/usr/share/doc/$package/copyright" "$1/$package"
    done
}

build_preset() {
    cmake --preset "$1" --log-level=WARNING
    cmake --build --preset "$1" --parallel "$(cores)"
}

# run_pytest FOLDER ARGUMENT...: on the program that was built in FOLDER.
run_pytest() {
    THRONG=$PWD/$1/throng .venv/bin/pytest -q --numprocesses "$(test_workers)" --dist worksteal "${@:2}"
}
