#!/usr/bin/env bash
# Run the tests in a copy of the project, with each dependency at its lower bound.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/common.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
copy_project "$work/zenith"
oldest_versions >"$work/oldest.txt"
CONSTRAINTS=$work/oldest.txt make -C "$work/zenith" test sanitize
