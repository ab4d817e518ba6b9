# shellcheck shell=bash
# What the scripts share: the package list, installing, configuring and building.
# Nothing here changes the caller's folder or reads standard input, and only a benchmark writes to
# standard output.

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)
cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)

# What needs it, its Debian or Ubuntu name, and a command or <header> to look for on a system
# without dpkg (- if there is none).
packages='
build  g++                 c++
build  cmake               cmake
build  ninja-build         ninja
build  libfmt-dev          <fmt/core.h>
build  zlib1g-dev          <zlib.h>
build  libzstd-dev         <zstd.h>
build  libexpat1-dev       <expat.h>
build  libarchive-dev      <archive.h>
build  libutf8proc-dev     <utf8proc.h>
build  libcli11-dev        <CLI/CLI.hpp>
build  nlohmann-json3-dev  <nlohmann/json.hpp>
test   libgtest-dev        <gtest/gtest.h>
test   bsdutils            script
test   time                /usr/bin/time
test   libgmock-dev        <gmock/gmock.h>
test   libglpk-dev         <glpk.h>
test   libboost-context-dev <boost/context/fiber.hpp>
bench  libbenchmark-dev    <benchmark/benchmark.h>
bench  time                /usr/bin/time
bench  libgraphblas-dev    <GraphBLAS.h>
bench  libopenblas-dev     <openblas_config.h>
mpi    libopenmpi-dev      mpicxx
mpi    openmpi-bin         mpirun
clang  clang               clang++
clang  libclang-rt-dev     -
clang  llvm                llvm-symbolizer
lint   clang-format        clang-format
lint   clang-tidy          clang-tidy
lint   python3             python3
install git                git
ci     ccache              ccache
machine debootstrap        debootstrap
venv   python3             python3
venv   python3-venv        -
python python3-dev         -
'

# From PyPI, besides what the module itself needs.
python_for_tests=(scipy pandas networkx igraph scikit-learn matplotlib pyarrow openpyxl pytest)
python_for_lint=(ruff mypy matplotlib)

say() { echo "${0##*/}: $*" >&2; }
die() { say "$@"; exit 1; }
has_command() { command -v "$1" >/dev/null; }

# is_present PACKAGE PROBE. A header or a command can be there without the rest of its package, so
# where dpkg exists it alone decides. MMCC_OWN_PACKAGES names those that the user supplies.
is_present() {
  if [[ ${MMCC_OWN_PACKAGES-} == all || " ${MMCC_OWN_PACKAGES-} " == *" $1 "* ]]; then
    return 0
  elif has_command dpkg-query; then
    local states
    states=$(dpkg-query -W -f '<${db:Status-Status} ${Architecture}>' "$1" 2>/dev/null) || return 1
    [[ $states == *"<installed $(dpkg --print-architecture)>"* || $states == '<installed all>' ]]
  elif [[ $2 == - ]]; then
    return 0
  elif [[ $2 == '<'* ]]; then
    printf '#if !__has_include(%s)\n#error\n#endif\n' "$2" | "${CXX:-c++}" -E -x c++ - &>/dev/null
  else
    has_command "$2"
  fi
}

# install_packages PACKAGE...
install_packages() {
  if ! has_command apt-get || ! has_command dpkg-query; then
    die "install your system's equivalents of these Debian packages, then try again: $*"
  fi
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120)
  if [[ $(id -u) != 0 ]]; then
    has_command sudo || die "packages are missing. As root, run: apt-get install $*"
    apt=(sudo "${apt[@]}")
  fi
  say "installing missing packages with apt-get: $*"
  # One unreachable source fails the update, yet the packages may well come from another.
  "${apt[@]}" update </dev/null >&2 || say "apt-get update failed; trying the lists at hand"
  "${apt[@]}" install -y --no-install-recommends "$@" </dev/null >&2 ||
    die "could not install: $*"
}

# require GROUP...: installs whatever those groups of the package list lack.
require() {
  local group package probe missing=()
  while read -r group package probe; do
    if [[ -n $group && " $* " == *" $group "* ]] && ! is_present "$package" "$probe"; then
      missing+=("$package")
    fi
  done <<<"$packages"
  if ((${#missing[@]} > 0)); then install_packages "${missing[@]}"; fi
}

# build_folder PRESET: as CMakePresets.json has it.
build_folder() {
  if [[ $1 == release ]]; then echo "$root/build"; else echo "$root/build-$1"; fi
}

# configure PRESET [OPTION]...: turns the options on. A folder that is already configured keeps its
# generator and its other settings.
configure() {
  local preset=$1 folder option changes=()
  folder=$(build_folder "$preset")
  shift
  if [[ ! -f $folder/CMakeCache.txt || ! (-f $folder/build.ninja || -f $folder/Makefile) ]]; then
    rm -f "$folder/CMakeCache.txt" # A failed attempt may have left one.
    for option; do changes+=("-D$option=ON"); done
    cmake -S "$root" --preset "$preset" ${changes[@]+"${changes[@]}"} </dev/null >&2
    return
  fi
  for option; do
    grep -qx "$option:BOOL=ON" "$folder/CMakeCache.txt" || changes+=("-D$option=ON")
  done
  if ((${#changes[@]} > 0)); then cmake -S "$root" -B "$folder" "${changes[@]}" </dev/null >&2; fi
}

# build PRESET TARGET: silent when the target is up to date.
build() {
  local idle='Re-checking globbed directories|^ninja: no work to do|Built target '
  cmake --build "$(build_folder "$1")" --target "$2" \
    --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$cores}" </dev/null 2>&1 |
    { grep --line-buffered -Ev "$idle" >&2 || true; }
}

# python_environment PACKAGE...: makes build/venv and installs the PyPI packages that it lacks.
# Sets $python to its interpreter.
python_environment() {
  local venv=$root/build/venv package missing=()
  local probe='import importlib.metadata, sys; importlib.metadata.version(sys.argv[1])'
  python=$venv/bin/python
  require venv
  # pip is written last, so an interrupted attempt is made again.
  if [[ ! -x $python || ! -x $venv/bin/pip ]]; then
    python3 -m venv --clear "$venv" </dev/null >&2 || die "could not create $venv"
  fi
  for package; do
    "$python" -c "$probe" "$package" &>/dev/null || missing+=("$package")
  done
  if ((${#missing[@]} > 0)); then
    say "installing missing Python packages in $venv: ${missing[*]}"
    "$python" -m pip install --quiet --disable-pip-version-check --no-compile "${missing[@]}" \
      </dev/null >&2 || die "could not install: ${missing[*]}"
  fi
}

# configure_python PRESET [PACKAGE]...: turns the Python module on, against build/venv.
configure_python() {
  local preset=$1 folder
  folder=$(build_folder "$preset")
  shift
  require python
  python_environment nanobind numpy "$@"
  configure "$preset"
  if ! grep -qx MMCC_BUILD_PYTHON:BOOL=ON "$folder/CMakeCache.txt"; then
    cmake -S "$root" -B "$folder" -DMMCC_BUILD_PYTHON=ON -DPython_EXECUTABLE="$python" </dev/null >&2
  fi
}

# run_python_benchmark PACKAGE [ARGUMENT]...: becomes that package of bench/.
run_python_benchmark() {
  # Asking for help builds nothing.
  if [[ -z ${MMCC_PROGRAM-} && " $* " != *" -h "* && " $* " != *" --help "* ]]; then
    require build
    configure release MMCC_BUILD_PROGRAM
    build release mmcc_cli
    export MMCC_PROGRAM=$root/build/bin/mmcc
  fi
  python_environment numpy igraph
  PYTHONPATH=$root/bench exec "$python" -m "$@"
}
