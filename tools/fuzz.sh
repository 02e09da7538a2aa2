#!/usr/bin/env bash
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

usage() {
    cat <<'TEXT'
usage: tools/fuzz.sh [SECONDS [FORMAT...]]

Fuzzes the readers with libFuzzer under ASan and UBSan, on one core, for SECONDS in all (600).
The formats are yaml, csv, flow, wkt, geojson and asc; by default all, with most time for yaml.
What it has learnt stays in build-fuzz for the next call. A finding ends it with status 1.
TEXT
}

out=build-fuzz
shopt -s globstar
readers=(src/scenario/**/*.c src/{models,facilities}/**/*keys.c)
sources=(src/core/base/*.c "${readers[@]}" src/sim/catalogue.c tests/fuzz/{harness,fuzzer}.c)
libraries=(yaml-0.1 geos jansson)

build() {
    local flags
    read -ra flags <<<"$(pkg-config --cflags --libs "${libraries[@]}")"
    nice clang -std=gnu11 -O1 -g -D_GNU_SOURCE -Isrc -ffp-contract=off -fno-omit-frame-pointer \
        -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
        -fprofile-instr-generate -fcoverage-mapping -Wl,--wrap=resolve_path \
        "${sources[@]}" "${flags[@]}" -lm -o "$out/fuzzer"
    {
        cat tests/fuzz/words.dict
        grep -ohE '"[A-Za-z_-]{2,24}"' "${readers[@]}" | sort -u
    } >"$out/words.dict"
}

# The examples, the manual's scenarios and the kept cases. libFuzzer cuts long ones short.
gather_seeds() {
    local format=$1 seeds=$out/seeds/$1
    mkdir -p "$seeds" "$out/corpus/$format"
    find examples tests/fuzz/cases -name "*.$format" -exec cp -t "$seeds" --backup=numbered {} +
    [[ $format != yaml ]] ||
        awk -v to="$seeds/manual" '/^```/ { n++; on = /yaml/; next } on { print >(to n) }' docs/*.md
}

fuzz() {
    local format=$1 seconds=$2 log=$out/$1.log longest=600
    [[ $format != yaml ]] || longest=3000
    gather_seeds "$format"
    if ! THRONG_FUZZ_FORMAT=$format LLVM_PROFILE_FILE=$out/$format.profraw TMPDIR=$scratch \
        nice "$out/fuzzer" -max_total_time="$seconds" -max_len="$longest" -timeout=10 \
        -malloc_limit_mb=256 -dict="$out/words.dict" -artifact_prefix="$out/$format-" \
        "$out/corpus/$format" "$out/seeds/$format" 2>"$log"; then
        tail -n 60 "$log" >&2
        fail "a finding in $format; see $log, and keep the input in tests/fuzz/cases"
    fi
    echo "$format: $(tail -n 1 "$log")"
}

[[ ${1:-} != -h && ${1:-} != --help ]] || { usage && exit; }
total=${1:-600}
formats=("${@:2}")
((${#formats[@]})) || formats=(yaml csv flow wkt geojson asc)
declare -A weights=([yaml]=10 [csv]=3 [flow]=1 [wkt]=3 [geojson]=2 [asc]=1)
sum=0
for format in "${formats[@]}"; do
    [[ $total =~ ^[1-9][0-9]*$ && -n $format && -n ${weights[$format]:-} ]] ||
        { usage >&2 && exit 2; }
    sum=$((sum + weights[$format]))
done

install_debian clang libclang-rt-dev llvm pkg-config libgeos-dev libyaml-dev libjansson-dev
rm -rf "$out/seeds" "$out"/*.profraw
mkdir -p "$out"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
build
for format in "${formats[@]}"; do
    fuzz "$format" $(((total * weights[$format] + sum - 1) / sum))
done
llvm-profdata merge "$out"/*.profraw -o "$out/all.profdata"
llvm-cov report "$out/fuzzer" -instr-profile="$out/all.profdata" "${readers[@]}" >"$out/coverage.txt"
awk '/^TOTAL/ { print "Of the readers, this ran " $10 " of the lines and " $13 " of the branches." }' \
    "$out/coverage.txt"
