#!/usr/bin/env bash
# Sets up, then runs the formatters' checks, the linters and the type checker. Changes no file.
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# The project's files that match, committed or not.
files() {
    git ls-files -z --cached --others --exclude-standard -- "$@"
}

tools/setup.sh --no-build lint
cmake --preset strict --log-level=WARNING
files '*.c' '*.h' '*.cpp' '*.hpp' '*.cu' '*.cuh' | xargs -0 clang-format --dry-run --Werror
files '*.sh' '*.bash' '*.sbatch' .ci/run | xargs -0 shellcheck --external-sources
.venv/bin/ruff check
.venv/bin/ruff format --check
.venv/bin/mypy
# Headers are checked through the files that include them, the kernels once for each width.
# The count that sed drops is of warnings in system headers.
# cuda/ is checked as the tests compile it, against the stand-in.
tidy() {
    xargs -0 -n 1 -P "$(cores)" clang-tidy -p build-strict --quiet "$@" \
        --extra-arg=-Wno-unknown-warning-option 2>&1 | sed '/^[0-9]* warnings\? generated\.$/d'
}
# The analyser takes minutes over the kernels, so it follows them once, through cuda/.
widths=src/backend/cpu_kernels.c
files "$widths" | tidy '--checks=-clang-analyzer-*' --extra-arg=-Wno-error
files '*.c' '*.cpp' '*.cu' ":!$widths" | tidy
