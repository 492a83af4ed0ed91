#!/bin/sh
# Checks the C++ code with clang-format and clang-tidy; with --fix, formats it instead.
set -eu
cd "$(dirname "$0")/.."
if [ "${1:-}" = --fix ]; then
  find native -name '*.[ch]pp' -exec clang-format -i {} +
  exit
fi
find native -name '*.[ch]pp' -exec clang-format --dry-run --Werror {} +
find native -name '*.cpp' | xargs -P "$(getconf _NPROCESSORS_ONLN)" -I FILE clang-tidy --quiet FILE -- \
  -std=c++20 -fno-caret-diagnostics -Inative -isystem node_modules/node-addon-api -isystem node_modules/node-api-headers/include \
  -DNAPI_VERSION=8 -DNAPI_CPP_EXCEPTIONS -DFRAGTREE_VERSION='"lint"' -DFRAGTREE_FINGERPRINT='"lint"'
