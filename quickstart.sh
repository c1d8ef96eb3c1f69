#!/usr/bin/env bash
# Installs what is missing, builds into build/, and runs the paper's study or the tests.
set -euo pipefail
cd "$(dirname "$0")"

usage="Usage: ./quickstart.sh [test]
Installs what is missing and builds into build/. Then runs the borehole study, or every test.
SHALE_CMAKE_OPTIONS holds further options for CMake."
case "$*" in
"" | test) ;;
-h | --help) echo "$usage" && exit 0 ;;
*) echo "$usage" >&2 && exit 2 ;;
esac

packages=(build-essential cmake libcminpack-dev libdeal.ii-dev libexpat1-dev libgmsh-dev
  libopenmpi-dev libzip-dev mold openmpi-bin) # the deal.II of Debian 13 links with mold
read -ra options <<<"${SHALE_CMAKE_OPTIONS:-}"
if [[ $* == test ]]; then
  tools/install_packages.sh "${packages[@]}" file gfortran git gmsh libbenchmark-dev \
    libgmock-dev libgtest-dev locales pkg-config python3-venv
  echo "Installing the Python packages of tests/requirements.txt into build/venv"
  [[ -x build/venv/bin/pip ]] || python3 -m venv build/venv
  build/venv/bin/pip install --quiet --disable-pip-version-check -r tests/requirements.txt
  options+=(-DSHALE_BUILD_TESTS=ON "-DSHALE_TEST_PYTHON=$PWD/build/venv/bin/python3")
else
  tools/install_packages.sh "${packages[@]}"
fi

# A file that includes deal.II takes up to 2 GB to compile.
jobs=$(($(getconf _PHYS_PAGES) * $(getconf PAGE_SIZE) / 2000000000))
jobs=$((jobs < 1 ? 1 : jobs < $(nproc) ? jobs : $(nproc)))
cmake -S . -B build --log-level=NOTICE "${options[@]}"
cmake --build build --parallel "$jobs"

if [[ ! -x build/bin/dealii_app ]]; then
  echo "error: dealii_app was not built, because deal.II is missing (see above)" >&2
  exit 1
elif [[ $* == test ]]; then
  ctest --test-dir build --parallel "$jobs" --output-on-failure
else
  build/bin/dealii_app prm/borehole.prm
fi
