#!/usr/bin/env bash
# The quick check of a change: builds, lints what has changed, and runs the unit tests, the pinned
# hashes and a smoke test of each command. An argument names the commit to compare with.
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

tools/setup.sh test lint
tools/lint.sh --changed "$@"
prepare_for_tests
ctest --preset release --parallel "$(cores)" --label-regex unit
run_pytest build tests/e2e/test_{smoke,pinned_hashes,stored_formats}.py tests/python/test_misuse.py
echo "The quick check passed in $SECONDS s."
