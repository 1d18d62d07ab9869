# What the scripts and .ci/run share. Everything here prints to standard error, which leaves
# standard output to the results.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

build_packages=(
  g++ cmake ninja-build pkg-config
  libboost-dev libboost-program-options-dev libfmt-dev libspdlog-dev libhdf5-dev libhwy-dev
  libtomlplusplus-dev nlohmann-json3-dev librandom123-dev libeigen3-dev libsimgrid-dev
  libopenmpi-dev libcereal-dev libjs-chart.js
  libexpat1-dev liblzma-dev zlib1g-dev
)
# Older versions of clang-tidy go through the system headers too, and take five times as long.
# shellcheck disable=SC2034
lint_packages=(clang-22 clang-tidy-22 catch2 git)

# shellcheck disable=SC2034
python_packages=(pybind11-dev python3-dev python3-matplotlib python3-numpy python3-pandas
  python3-tqdm)
# The packages above serve the system's Python, which need not be the first on the path.
python=/usr/bin/python3
command -v apt-get >/dev/null || python=$(command -v python3 || true)
# shellcheck disable=SC2034
with_python=(-DCROSSPOINT_PYTHON=ON "-DPython_EXECUTABLE=$python")

# Installs the Debian packages that are missing among its arguments.
install_packages() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "This system has no apt. If the build fails, install its equivalents of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    if [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]} > 0)) || return 0
  if (($(id -u) != 0)); then
    command -v sudo >/dev/null || refuse_to_install "${missing[@]}"
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  {
    "${as_root[@]}" apt-get update -qq &&
      "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends "${missing[@]}"
  } >&2 || refuse_to_install "${missing[@]}"
}

refuse_to_install() {
  echo "Cannot install packages. As root, run: apt-get install $*" >&2
  exit 1
}

# configure FOLDER [CMAKE OPTIONS]: prints nothing unless it fails.
configure() {
  local folder=$root/$1 log generator=()
  shift
  install_packages "${build_packages[@]}"
  if [[ ! -f $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then
    generator=(-G Ninja)
  fi
  if ! log=$(cmake -S "$root" -B "$folder" "${generator[@]}" "$@" 2>&1); then
    echo "$log" >&2
    exit 1
  fi
}

# build FOLDER TARGET [CMAKE OPTIONS]: configures and builds, quietly when there is nothing to do.
build() {
  configure "$1" "${@:3}"
  cmake --build "$root/$1" --target "$2" --parallel "$jobs" | sed '/^ninja: no work to do/d' >&2
}

# build_program TARGET [CMAKE OPTIONS]: builds in build/, where a first build leaves out the tests
# and so needs no test framework.
build_program() {
  local options=()
  [[ -f $root/build/CMakeCache.txt ]] || options=(-DCROSSPOINT_TESTS=OFF)
  build build "$@" "${options[@]}"
}

# build_with_tests FOLDER TARGET [CMAKE OPTIONS]
build_with_tests() {
  install_packages catch2
  build "$@" -DCROSSPOINT_TESTS=ON
}
