#!/usr/bin/env bash
# Run pytest, with these arguments, on C extensions built with ASan, UBSan and -Werror.
set -euo pipefail
cd "$(dirname "$0")/.."

BUILD=$PWD/build/sanitize
.venv/bin/cmake -S . -B "$BUILD" -DZENITH_SANITIZE=ON -DCMAKE_C_COMPILER=gcc \
    -DPython_EXECUTABLE="$PWD/.venv/bin/python" >/dev/null
.venv/bin/cmake --build "$BUILD" -- --silent

# Python is slow under ASan, so the property tests try fewer cases than they do without it.
export ZENITH_TEST_EXAMPLES=${ZENITH_TEST_EXAMPLES:-10}

# Python is not built with ASan, so the runtime is preloaded, and Python's own leaks are ignored.
ZENITH_TEST_EXTENSIONS=$BUILD PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0 \
    LD_PRELOAD=$(gcc -print-file-name=libasan.so) .venv/bin/pytest "$@"
