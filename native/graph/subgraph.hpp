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
};

// What the root reaches without the edges marked 1; no marks leave out none. O(n + m).
Subgraph reachablePart(const Instance& graph, std::span<const std::uint8_t> deleted);

}  // namespace fragtree
