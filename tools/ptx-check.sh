#!/usr/bin/env bash
# Checks what nvcc makes of the ORCA kernel for an H100. It needs no GPU.
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

MOST_REGISTERS=128
# Bytes. Room for the leaders and half-planes of 32 neighbours takes nearly all, and ten are usual.
MOST_STACK=1280
MOST_BYTE_ACCESSES=32 # They read flags. Copying floats byte by byte makes thousands.

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
echo '#include "src/models/orca/kernels.c"' >"$work/kernel_files.h"
nvcc -I"$work" -Isrc -I. -O3 -DNDEBUG -std=c++17 --fmad=false -arch=sm_90 -ptx cuda/kernels.cu -o "$work/orca.ptx"
usage=$(ptxas -arch=sm_90 --verbose "$work/orca.ptx" -o "$work/orca.cubin" 2>&1)

# count PATTERN WHAT: adds the number of such instructions to the figures of ptxas.
count() {
    usage+=$'\n'"$(grep -cE "$1" "$work/orca.ptx" || true) $2"
}

count '\b(ld|st)(\.global|\.shared)?(\.nc)?(\.v[24])?\.[usb]8\b' 'accesses to single bytes'
count '\b(fma|mad)\.[a-z.]*f32|\.approx|\.ftz|div\.full' 'inexact instructions'

# at_most LIMIT WHAT: checks the figure before those words.
at_most() {
    local figure
    figure=$(grep -oP "\d+(?= $2)" <<<"$usage") || fail "ptxas does not give the $2: $usage"
    ((figure <= $1)) || fail "the ORCA kernel has $figure $2, and may have $1"
    echo "ORCA kernel: $figure $2"
}

at_most $MOST_REGISTERS registers
at_most $MOST_STACK 'bytes stack frame'
at_most 0 'bytes spill stores'
at_most $MOST_BYTE_ACCESSES 'accesses to single bytes'
at_most 0 'inexact instructions'
