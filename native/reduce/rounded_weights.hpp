#pragma once

#include "graph/instance.hpp"

namespace fragtree::reduce {

// The weights that bounds and rules compute with, chosen so that their arithmetic is exact.
//
// With k colours, let P be a power of two above k times the heaviest weight, so that no tree reaches P, and let
// q = P / 2^49. Each weight is raised to at least −2P, then to a multiple of q. Sums of such numbers are exact up to
// ±16P, in any order; one that leaves this range is too far out to decide any test. Hence:
// - an upper bound for the rounded weights holds for the true ones;
// - a tree that is not negative has no edge raised to −2P, so rounding added less than k·q to it. If it beats another
//   tree by more than that margin in rounded weights, it is strictly heavier in true weights;
// - every instruction set, and the TypeScript engine, gets the same numbers.
// As edges go, P can only fall and the grid only get finer, so earlier upper bounds stay valid and on the grid.
struct RoundedWeights {
  Buffer<double> weight;
  double ceiling = 0;  // P
  double margin = 0;   // k·q
};

// O(m).
RoundedWeights roundWeights(const Instance& graph);

}  // namespace fragtree::reduce
