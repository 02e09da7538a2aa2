#!/usr/bin/env bash
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

usage() {
    cat <<'TEXT'
usage: tools/setup.sh [--no-build] [--conda[=openmpi|mpich]] [tools] [video] [validation] [test] [lint] [bench] [wheel]

Installs the packages that are missing and, without --no-build, builds build/throng and
build/libthrong.so. They are Debian's if apt can install them. Otherwise, or with --conda, they are
conda-forge's, which go into .conda and need no root but micromamba, mamba or conda.
Each word also installs Python packages into .venv:
  tools       `import throng`, and throng-stadium, throng-draw and the other commands
  video       those, and OpenCV for throng-flow
  validation  those, and PedPy for throng-validate
  test        those, and what tools/test.sh needs
  lint        those, and the linters
  bench       those, and the peers of throng-benchmark
  wheel       those, and what tools/wheel.sh needs
TEXT
}

# A stamp holds what its extra was installed from, so that pip runs only after a change.
install_python() {
    local extra state wanted=() extras=''
    state="$PWD $(cat pyproject.toml tools/python/pyproject.toml | sha256sum)"
    for extra in "$@"; do
        [[ -x .venv/bin/python ]] && grep -qsFx "$state" ".venv/installed-$extra" && continue
        wanted+=("$extra")
        [[ $extra == tools ]] || extras+=${extras:+,}$extra
    done
    ((${#wanted[@]})) || return 0
    # Debian's own: python3-venv is for that one, and it runs a quarter faster than a plain build.
    local python=/usr/bin/python3
    [[ ! -d .conda/conda-meta ]] || python=.conda/bin/python
    .venv/bin/pip --version &>/dev/null || "$python" -m venv --clear .venv
    echo "Installing Python packages: ${wanted[*]}"
    .venv/bin/pip install --quiet --disable-pip-version-check --editable ".${extras:+[$extras]}" \
        --editable tools/python
    # RVO2's wheel is slower than its source built for this CPU, which is the fair peer.
    [[ $extras != *bench* ]] || CXXFLAGS='-O3 -march=native' .venv/bin/pip install --quiet \
        --disable-pip-version-check --force-reinstall --no-deps --no-cache-dir --no-binary pyrvo \
        "$(grep -om 1 'pyrvo==[0-9.]*' pyproject.toml)"
    for extra in "${wanted[@]}"; do
        echo "$state" >".venv/installed-$extra"
    done
}

can_use_apt() {
    command -v dpkg-query >/dev/null || return 1
    [[ -n $(missing_debian "$@") ]] || return 0
    command -v apt-get >/dev/null || return 1
    ((EUID == 0)) || sudo -n true 2>/dev/null || { [[ -t 0 ]] && sudo -v 2>/dev/null; }
}

# A build folder remembers its compiler and libraries, so it is configured anew with other ones.
install_conda() {
    local installer wanted
    wanted=$(grep -v '^#' tools/conda-packages.txt && printf '%s\n' "$1" "hdf5=1.14.*=mpi_$1_*")
    [[ $(cat .conda/installed 2>/dev/null) != "$wanted" ]] || return 0
    installer=$(command -v micromamba mamba conda | head -n 1) || [[ -n $installer ]] ||
        fail "without root and apt, this needs micromamba, mamba or conda on PATH"
    echo "Installing packages from conda-forge into .conda"
    rm -rf .conda build*/CMakeCache.txt
    xargs --delimiter '\n' "$installer" create --yes --quiet --prefix "$PWD/.conda" \
        --override-channels --channel conda-forge <<<"$wanted"
    echo "$wanted" >.conda/installed
    use_conda
}

packages=(
    build-essential cmake ninja-build pkg-config libopenmpi-dev openmpi-bin libmetis-dev
    libhdf5-openmpi-dev libgeos-dev libyaml-dev libjansson-dev libcmocka-dev
    libmicrohttpd-dev zlib1g-dev file
)
build=true
conda=$(grep -sx 'openmpi\|mpich' .conda/installed || true) # the MPI, once conda-forge is in use
extras=()
for word in "$@"; do
    case $word in
    --no-build) build=false ;;
    --conda) conda=${conda:-openmpi} ;;
    --conda=openmpi | --conda=mpich) conda=${word#*=} ;;
    tools | video | wheel) packages+=(python3-venv) ;;
    test) packages+=(python3-venv time chromium git groff-base bash-completion zsh fish locales) ;;
    bench) packages+=(python3-venv python3-dev time chromium) ;;
    validation) packages+=(python3-venv time) ;;
    lint) packages+=(python3-venv clang-format clang-tidy eslint git libomp-dev shellcheck) ;;
    -h | --help) usage && exit ;;
    *) usage >&2 && exit 2 ;;
    esac
    [[ $word == -* ]] || extras+=("$word")
done

if [[ -z $conda ]] && can_use_apt "${packages[@]}"; then
    install_debian "${packages[@]}"
else
    install_conda "${conda:-openmpi}"
fi
install_python "${extras[@]}"
if $build; then
    build_preset release
fi
