#!/usr/bin/env bash
# Installs the other builds of Node that the slow tests run. Node's makers publish none on npm.
set -euo pipefail
cd "$(dirname "$0")"

if ! command -v micromamba >/dev/null; then
  echo "The slow tests need micromamba, to install Node from conda-forge. Put it on the PATH." >&2
  exit 1
fi

create() {
  micromamba create --quiet --yes --override-channels --channel conda-forge \
    --prefix "$PWD/node_modules/$1" --platform "$2" "nodejs=$3"
}

create node22 linux-64 22.22.3
create node24 linux-64 24.16.0
create node26 linux-64 26.10.0
create node-windows win-64 20.20.0
