#!/usr/bin/env bash
# Sets up, then runs the unit tests and the Python tests. Arguments go to pytest.
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

tools/setup.sh test
prepare_for_tests
ctest --preset release --parallel "$(cores)"
run_pytest build "$@"
