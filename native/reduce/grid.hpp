#pragma once

#include "graph/instance.hpp"
#include "reduce/lanes.hpp"

namespace fragtree::reduce {

// Bounds and rules compute with weights that are rounded up to this grid, on which their arithmetic is exact.
//
// With k colours, let P be a power of two above k times the heaviest weight, so that no tree reaches P, and let
// q = P / 2^49. Each weight is raised to at least −2P, then to a multiple of q. Sums of such numbers are exact up to
// ±16P, in any order; one that leaves this range is too far out to decide any test. Hence:
// - an upper bound for the rounded weights holds for the true ones;
// - a tree that is not negative has no edge raised to −2P, so rounding added less than k·q to it. If it beats another
//   tree by more than that margin in rounded weights, it is strictly heavier in true weights;
// - every instruction set, and the TypeScript engine, gets the same numbers.
// As edges go, P can only fall and the grid only get finer, so earlier upper bounds stay valid and on the grid.
struct Grid {
  // O(m).
  explicit Grid(const Instance& graph);

  // Takes a double or Lanes.
  template <class V>
  V raise(V weight) const {
    const double shift = step * 0x1.8p52;  // Doubles near it are one step apart.
    const V clamped = larger(weight, V{} + -2 * treeBound);
    const V nearest = (clamped + shift) - shift;
    return nearest + (nearest < clamped ? V{} + step : V{});
  }

  Buffer<double> raiseAll(std::span<const double> weights) const;

  double treeBound;  // P
  double step;       // q
  double margin;     // k·q
};

}  // namespace fragtree::reduce
