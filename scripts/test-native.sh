#!/bin/sh
# Runs the C++ tests under AddressSanitizer and UBSan or, with --threads, under ThreadSanitizer. Other arguments go to
# doctest, which they need (Debian: doctest-dev).
set -eu
cd "$(dirname "$0")/.."
folder=build-sanitize option=FRAGTREE_SANITIZE launcher=
if [ "${1:-}" = --threads ]; then
  shift
  folder=build-sanitize-threads option=FRAGTREE_SANITIZE_THREADS
  # ThreadSanitizer before GCC 14 cannot start where Linux randomises addresses widely.
  if setarch -R true 2>/dev/null; then launcher='setarch -R'; fi
fi
cmake -S . -B $folder -D$option=ON >/dev/null
cmake --build $folder --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}" >/dev/null
$launcher $folder/fragtree_tests "$@"
