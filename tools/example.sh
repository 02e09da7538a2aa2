#!/usr/bin/env bash
# Follows docs/contributing.md in a copy of the source: adds the files of docs/example, makes the
# edits that the page shows, and then builds, lints and tests the result.
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

tools/setup.sh --no-build test lint
copy=build-example
rm -rf "$copy"
mkdir "$copy"
cp -r CMakeLists.txt README.md .clang-tidy src partition cuda tools docs docs/example/src "$copy"
# shellcheck disable=SC2016 # the backticks are Markdown's
sed -n '/^```diff$/,/^```$/{/^```/!p}' docs/contributing.md |
    git apply --unidiff-zero -p0 --directory "$copy"

# Nothing here is timed, and this is the quickest to compile.
cmake -S "$copy" -B "$copy/build" -G Ninja --log-level=WARNING -DTHRONG_TESTS=OFF -DTHRONG_CUDA=OFF \
    -DTHRONG_WERROR=ON -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS_DEBUG=-O0 >/dev/null
cmake --build "$copy/build" --parallel "$(cores)" -- --quiet

mapfile -t added < <(cd docs/example && find src -name '*.c')
(
    cd "$copy"
    ../.venv/bin/python tools/includes.py
    ../.venv/bin/python tools/tidy_plan.py build "${added[@]}" | xargs clang-tidy -p build/tidy --quiet \
        --extra-arg=-Wno-unknown-warning-option 2>&1 | sed '/^[0-9]* warnings\? generated\.$/d'
)
prepare_for_tests
run_pytest "$copy/build" tests/e2e/example_extension.py
