#!/usr/bin/env bash
# Installs MTest, code_aster and CalculiX under build/hosts, for tests/outside_hosts.
# It needs micromamba, and takes 1 GB. What is there already is kept.
set -euo pipefail
cd "$(dirname "$0")/.."
hosts=$PWD/build/hosts
mkdir -p "$hosts"

install_from_conda_forge() {
  [[ -e $hosts/conda/installed ]] && return
  if ! command -v micromamba >/dev/null; then
    echo "error: MTest and code_aster come from conda-forge; install micromamba first" >&2
    return 1
  fi
  echo "Installing MTest and code_aster into build/hosts/conda"
  rm -rf "$hosts/conda"
  micromamba create --quiet --yes --prefix "$hosts/conda" --override-channels \
    --channel conda-forge code-aster=18.1 mfront=5.1
  touch "$hosts/conda/installed"
}

# Debian's binary cannot load a UMAT, so its source is built with the loader.
build_calculix() {
  [[ -x $hosts/ccx ]] && return
  tools/install_packages.sh dpkg-dev gfortran libarpack2-dev liblapack-dev libspooles-dev
  echo "Building CalculiX into build/hosts/ccx"
  local work=$hosts/calculix
  rm -rf "$work"
  mkdir -p "$work/lists/partial"
  cd "$work"
  # Lists of our own leave the system's alone, and need no root.
  # shellcheck disable=SC2016 # apt-get expands these
  apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) main' \
    "Release: $(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)" 'Component: main' |
    sort -u >sources.list
  local apt=(apt-get -qq -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=-
    -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work" -o "APT::Sandbox::User=$(id -un)")
  "${apt[@]}" update
  "${apt[@]}" source calculix-ccx >/dev/null
  cd calculix-ccx-*/ccx_*/src
  local defines="-DARCH=Linux -DSPOOLES -DARPACK -DMATRIXSTORAGE -DUSE_MT=1"
  defines+=" -DCALCULIX_EXTERNAL_BEHAVIOURS_SUPPORT"
  # The tests are small, and optimising would take longer than they do.
  make --silent --jobs "$(nproc)" CFLAGS="-O0 -w -std=gnu11 -fpermissive -I/usr/include/spooles $defines" \
    FFLAGS="-O0 -w -fallow-argument-mismatch" >/dev/null
  find . -type f -name 'ccx_*' -executable ! -name '*.*[a-z]' -exec cp {} "$hosts/ccx" \;
  rm -rf "$work"
}

# One waits for the network while the other computes.
install_from_conda_forge &
download=$!
status=0
(build_calculix) &
wait $! || status=$?
wait "$download" || status=$?
exit "$status"
