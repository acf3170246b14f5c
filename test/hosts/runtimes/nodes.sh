#!/usr/bin/env bash
# Installs the other builds of Node that the slow tests run, and Ubuntu 22.04's version of git. Their makers publish none on npm.
set -euo pipefail
cd "$(dirname "$0")"

if ! command -v micromamba >/dev/null; then
  echo "The slow tests need micromamba, to install Node from conda-forge. Put it on the PATH." >&2
  exit 1
fi

create() {
  micromamba create --quiet --yes --override-channels --channel conda-forge \
    --prefix "$PWD/node_modules/$1" --platform "$2" "$3"
}

create node22 linux-64 nodejs=22.22.3
create node24 linux-64 nodejs=24.16.0
create node26 linux-64 nodejs=26.10.0
create node-windows win-64 nodejs=20.20.0
create git234 linux-64 git=2.34.1
