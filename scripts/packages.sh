# shellcheck shell=bash
# Sourced by the other scripts. It chooses where the libraries come from: PCYCLE_PACKAGES is apt, or conda on a
# machine without apt. For conda, it makes the environment of environment.yml and runs the script again inside it.

: "${PCYCLE_PACKAGES:=$(command -v apt-get >/dev/null && echo apt || echo conda)}"
export PCYCLE_PACKAGES PCYCLE_BUILD=${PCYCLE_BUILD:-$PWD/build}

fail() {
  echo "$1" >&2
  exit 2
}

conda_tool() {
  local tool
  for tool in "${MAMBA_EXE:-}" micromamba mamba "${CONDA_EXE:-}" conda; do
    command -v "$tool" && return
  done
  fail "Install micromamba or conda, and run this again: pcycle takes its libraries from conda-forge (environment.yml)."
}

[[ $PCYCLE_PACKAGES =~ ^(apt|conda)$ ]] || fail "PCYCLE_PACKAGES is '$PCYCLE_PACKAGES'; set it to apt or conda."
environment=$PWD/build-conda
if [[ $PCYCLE_PACKAGES == conda && ${CONDA_PREFIX:-} != "$environment" ]]; then
  tool=$(conda_tool)
  if ! cmp -s environment.yml "$environment/environment.yml"; then
    rm -rf "$environment"
    "$tool" env create --yes --quiet --prefix "$environment" --file environment.yml >&2
    cp environment.yml "$environment"
  fi
  CXX=clang++ CMAKE_PREFIX_PATH=$environment exec "$tool" run --prefix "$environment" "scripts/${0##*/}" "$@"
fi
