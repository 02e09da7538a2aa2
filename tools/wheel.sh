#!/usr/bin/env bash
caller=$PWD
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

usage() {
    cat <<'TEXT'
usage: tools/wheel.sh [FOLDER]

Builds the Python package `throng` into a wheel that holds every library that it needs, for a machine
without MPI or HDF5 whose C library is as new as this one's. It runs on one rank and on the CPU.
The wheel goes into FOLDER (default build-wheel).
TEXT
}

case ${1-} in
-h | --help) usage && exit ;;
-*) usage >&2 && exit 2 ;;
esac
folder=${1:-$PWD/build-wheel}
folder=$(cd "$caller" && realpath --canonicalize-missing "$folder")
tools/setup.sh --no-build wheel
PATH=$PWD/.venv/bin:$PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

CMAKE_BUILD_PARALLEL_LEVEL=$(cores) pip wheel --quiet --disable-pip-version-check --no-deps \
    --wheel-dir "$work/plain" --config-settings cmake.define.THRONG_CUDA=OFF ./tools/python
wheel unpack --dest "$work/unpacked" "$work"/plain/*.whl >/dev/null
root=$(echo "$work"/unpacked/*)
mapfile -t libraries < <(libraries_of "$root/throng/libthrong.so")
copy_licences "$root/throng/licenses" "${libraries[@]}"
wheel pack --dest-dir "$work" "$root" >/dev/null
auditwheel repair --wheel-dir "$folder" "$work"/*.whl 2>"$work/log" || fail "$(cat "$work/log")"
grep -oP 'written to \K.*' "$work/log"
