#!/bin/sh
# Runs the C++ tests under AddressSanitizer and UBSan. They need doctest (Debian: doctest-dev).
set -eu
cd "$(dirname "$0")/.."
cmake -S . -B build-sanitize -DFRAGTREE_SANITIZE=ON >/dev/null
cmake --build build-sanitize --parallel "$(getconf _NPROCESSORS_ONLN)" >/dev/null
build-sanitize/fragtree_tests "$@"
