#!/usr/bin/env bash
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

usage() {
    cat <<'TEXT'
usage: tools/lint.sh [--changed [COMMIT]]

Sets up, then runs the formatters' checks, the linters, the type checker and the check of includes.
It changes no file.
  --changed  only on the files that differ from where this branch left COMMIT, committed or not
             (default: origin/main, or main if there is none)
TEXT
}

base=''
case ${1-} in
'') ;;
--changed)
    trunk=${2:-$(git rev-parse --quiet --verify origin/main || echo main)}
    base=$(git merge-base HEAD "$trunk") || fail "name the commit to compare with: --changed COMMIT"
    ;;
-h | --help) usage && exit ;;
*) usage >&2 && exit 2 ;;
esac

# files SETTINGS PATTERN...: the files to lint, one a line. A change to the linter's settings, which
# are in the file SETTINGS, concerns them all.
files() {
    local file
    {
        git ls-files --others --exclude-standard -- "${@:2}"
        if [[ -n $base ]] && git diff --quiet "$base" -- "$1"; then
            git diff --name-only "$base" -- "${@:2}"
        else
            git ls-files -- "${@:2}"
        fi
    } | while read -r file; do
        [[ ! -f $file ]] || echo "$file"
    done
}

on_each() {
    xargs --no-run-if-empty --delimiter '\n' "$@"
}

lint_python() {
    .venv/bin/ruff check --quiet
    .venv/bin/ruff format --quiet --check
    [[ -z $(files pyproject.toml 'tools/*.py' 'examples/*.py') ]] || .venv/bin/mypy
}

lint_javascript() {
    [[ -n $(files .eslintrc.json '*.js') ]] || return 0
    local report=src/io/report/page
    local -x NODE_PATH=/usr/share/nodejs # only Debian's own Node.js looks there by itself
    files .eslintrc.json '*.js' ":!$report" | on_each eslint --format unix
    # A report holds its files as one script, and calls it as the last line here does.
    cat "$report"/*.js - <<<'openPage(showRun, showStudy);' >build-strict/report.js
    eslint --format unix build-strict/report.js
}

# Headers are checked through the files that include them, and cuda/ as the tests compile it,
# against the stand-in. tools/example.sh checks docs/example, which needs edits to compile.
# The count that sed drops is of warnings in system headers.
lint_c() {
    files .clang-tidy "${c_files[@]}" :!docs/example |
        on_each .venv/bin/python tools/tidy_plan.py build-strict |
        on_each -n 1 -P "$(cores)" clang-tidy -p build-strict/tidy --quiet \
            --extra-arg=-Wno-unknown-warning-option 2>&1 | sed '/^[0-9]* warnings\? generated\.$/d'
}

c_files=('*.c' '*.h' '*.cpp' '*.hpp' '*.cu' '*.cuh')
tools/setup.sh --no-build lint
cmake --preset strict --log-level=WARNING >/dev/null
files .clang-format "${c_files[@]}" | on_each clang-format --dry-run --Werror
files tools/common.sh '*.sh' '*.bash' '*.sbatch' .ci/run | on_each shellcheck --external-sources
lint_python
lint_javascript
.venv/bin/python tools/includes.py
lint_c
