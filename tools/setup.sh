#!/usr/bin/env bash
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

usage() {
    cat <<'TEXT'
usage: tools/setup.sh [--no-build] [tools] [video] [validation] [test] [lint] [bench]

Installs the Debian packages that are missing and, without --no-build, builds build/throng.
Each word also installs Python packages into .venv:
  tools       throng-stadium, throng-draw and the other commands
  video       those, and OpenCV for throng-flow
  validation  those, and PedPy for throng-validate
  test        those, and what tools/test.sh needs
  lint        those, and the linters
  bench       those, and the peers of throng-benchmark
TEXT
}

# A stamp holds what its extra was installed from, so that pip runs only after a change.
install_python() {
    local extra state wanted=() extras=''
    state="$PWD $(sha256sum pyproject.toml)"
    for extra in "$@"; do
        [[ -x .venv/bin/python ]] && grep -qsFx "$state" ".venv/installed-$extra" && continue
        wanted+=("$extra")
        [[ $extra == tools ]] || extras+=${extras:+,}$extra
    done
    ((${#wanted[@]})) || return 0
    # Debian's own: python3-venv is for that one, and it runs a quarter faster than a plain build.
    .venv/bin/pip --version &>/dev/null || /usr/bin/python3 -m venv --clear .venv
    echo "Installing Python packages: ${wanted[*]}"
    .venv/bin/pip install --quiet --disable-pip-version-check --editable ".${extras:+[$extras]}"
    # RVO2's wheel is slower than its source built for this CPU, which is the fair peer.
    [[ $extras != *bench* ]] || CXXFLAGS='-O3 -march=native' .venv/bin/pip install --quiet \
        --disable-pip-version-check --force-reinstall --no-deps --no-cache-dir --no-binary pyrvo \
        "$(grep -om 1 'pyrvo==[0-9.]*' pyproject.toml)"
    for extra in "${wanted[@]}"; do
        echo "$state" >".venv/installed-$extra"
    done
}

packages=(
    build-essential cmake ninja-build pkg-config libopenmpi-dev openmpi-bin libmetis-dev
    libhdf5-openmpi-dev libgeos-dev libyaml-dev libjansson-dev libcmocka-dev
    libmicrohttpd-dev zlib1g-dev file
)
build=true
if [[ ${1-} == --no-build ]]; then
    build=false
    shift
fi
for extra in "$@"; do
    case $extra in
    tools | video) packages+=(python3-venv) ;;
    test) packages+=(python3-venv time chromium git groff-base bash-completion zsh fish) ;;
    bench) packages+=(python3-venv python3-dev time chromium) ;;
    validation) packages+=(python3-venv time) ;;
    lint) packages+=(python3-venv clang-format clang-tidy eslint git libomp-dev shellcheck) ;;
    -h | --help) usage && exit ;;
    *) usage >&2 && exit 2 ;;
    esac
done

install_debian "${packages[@]}"
install_python "$@"
if $build; then
    build_preset release
fi
