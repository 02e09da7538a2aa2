#!/usr/bin/env bash
caller=$PWD
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

usage() {
    cat <<'TEXT'
usage: tools/gpu-check.sh [--ranks N] [--throng PATH] [--compare-only]

For a machine with an NVIDIA GPU. Builds Throng with CUDA, checks that every model gives the CPU's
results, runs compute-sanitizer if it is there, and prints the speeds of both backends.
  --ranks N       run on N ranks (default 1); ranks share the GPUs if there are too few
  --throng PATH   check this binary instead of building one
  --compare-only  leave out compute-sanitizer and the speeds
TEXT
}

ranks=1 program='' compare_only=false
while (($#)); do
    case $1 in
    --ranks) ranks=${2:?--ranks needs a number} && shift ;;
    --throng) program=$(cd "$caller" && realpath -e "${2:?--throng needs a path}") && shift ;;
    --compare-only) compare_only=true ;;
    -h | --help) usage && exit ;;
    *) usage >&2 && exit 2 ;;
    esac
    shift
done
[[ $ranks =~ ^[1-9][0-9]*$ ]] || fail "--ranks takes a number from 1, not '$ranks'"

if [[ -z $program ]]; then
    tools/setup.sh
    build_preset cuda
    program=$PWD/build-cuda/throng
fi
use_local_mpi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export OMPI_MCA_orte_tmpdir_base=$work
launcher=()
((ranks == 1)) || launcher=(mpirun --quiet --oversubscribe --bind-to none -n "$ranks")
# Other tests run beside this one. tests/conftest.py says why a session of its own helps.
! $compare_only || launcher=(setsid --wait "${launcher[@]}")

# Three floors, and tiles small enough for METIS to deal them. Some leave in the time, some stay.
# Few iterations and substeps keep it quick.
small=(examples/hall.yaml --set grid.tile=4 --set model.range=3 --set time.limit=2 --threads 1
    --set power_law.iterations=6 --set 'social_force={strength: 100, stiffness: 1000}')
large=(examples/stadium/stadium.yaml --set time.limit=20 --set output.fps=0)
wrapper=()

# simulate BACKEND ARGUMENT...: the results go to $work/BACKEND. Status 3 is the time limit.
simulate() {
    local status=0 start=("${launcher[@]}")
    # Where no speeds are compared, one rank gives the CPU's results soonest.
    [[ $1 == cuda ]] || ! $compare_only || start=()
    "${start[@]}" "${wrapper[@]}" "$program" run "${@:2}" --backend "$1" -o "$work/$1" --force \
        >"$work/log" 2>&1 </dev/null || status=$?
    ((status == 0 || status == 3)) || fail "the run on $1 ended with status $status: $(<"$work/log")"
}

# field BACKEND NAME: the first field of that name in summary.json.
field() {
    sed -n "/^ *\"$2\": /{s/^[^:]*: \"\?\([^\",]*\).*/\1/p;q}" "$work/$1/summary.json"
}

# compare LABEL ARGUMENT...
compare() {
    simulate cpu "${@:2}"
    simulate cuda "${@:2}"
    local hash file
    hash=$(field cpu state_hash)
    [[ -n $hash && $(field cuda backend) == cuda ]] || fail "$1: summary.json is not as expected"
    [[ $(field cuda state_hash) == "$hash" ]] || fail "$1: state_hash differs from the CPU's"
    for file in people.csv flows.csv areas.csv; do
        cmp -s "$work/cpu/$file" "$work/cuda/$file" || fail "$1: $file differs from the CPU's"
    done
    echo "$1: the same on cpu and cuda ($(field cuda simd)), $hash"
}

speed() {
    awk -v name="$1" -v steps="$(field "$1" agent_steps)" -v seconds="$(field "$1" stepping)" \
        'BEGIN { printf "  %-4s %8.1f million person-steps a second\n", name, steps / seconds / 1e6 }'
}

sanitize() {
    local tool
    for tool in memcheck initcheck; do
        wrapper=(compute-sanitizer --tool "$tool" --error-exitcode 99)
        # MPI makes calls that it expects to fail, and Throng checks its own.
        [[ $tool != memcheck ]] || wrapper+=(--report-api-errors no)
        simulate cuda "${small[@]}" --set "model.name=$1"
        echo "$1: clean under compute-sanitizer's $tool"
    done
    wrapper=()
}

# Stairs, doors, a source, a waypoint and smoke, with new routes on the way.
compare "the station" examples/station.yaml --set grid.tile=4 --set time.limit=4 --threads 1 \
    --set sources.train.begin=0 --set sources.train.rate=40 --set exits.main.shut=2 \
    --set 'groups.staff={name: staff, floor: hall, positions: [[52, -2], [60.2, 2.3]], route: [office]}'

read -ra models < <("$program" --help | sed -n 's/^Models: //p') || fail "$program lists no models"
for model in "${models[@]}"; do
    for calibration in design none; do
        compare "$model, $calibration" "${small[@]}" \
            --set "model.name=$model" --set "model.calibration=$calibration"
    done
    $compare_only && continue
    if command -v compute-sanitizer >/dev/null; then
        sanitize "$model"
    else
        echo "$model: compute-sanitizer is not on PATH, so it was left out"
    fi
    compare "$model, the stadium" "${large[@]}" --set "model.name=$model"
    speed cpu
    speed cuda
done
