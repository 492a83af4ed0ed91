#pragma once

#include <cstdint>
#include <span>

#include "graph/instance.hpp"

namespace fragtree {

// A part of an instance, numbered afresh in the same order. The maps give kNone for what is left out.
struct Subgraph {
  Instance graph;
  Buffer<Index> newVertex;
  Buffer<Index> newColor;
  Buffer<Index> newEdge;
};

// What the root reaches without the marked edges. O(n + m).
Subgraph reachablePart(const Instance& graph, std::span<const std::uint8_t> deleted);

}  // namespace fragtree
