#pragma once

#include <span>

#include "support/buffer.hpp"

namespace fragtree {

// The same limits as in lib/graph/limits.ts.
inline constexpr Index kMostVertices = 2'000'000;
inline constexpr Index kMostEdges = 20'000'000;
inline constexpr double kLargestWeight = 1e100;

// A graph in the caller's numbering, in the caller's memory. Nothing about it has been checked.
struct GraphView {
  std::span<const Index> colors;
  std::span<const Index> from;
  std::span<const Index> to;
  std::span<const double> weights;
  Index root = 0;
};

}  // namespace fragtree
