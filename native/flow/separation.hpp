#pragma once

#include <span>

#include "support/buffer.hpp"
#include "support/stop.hpp"

namespace fragtree {

// The edges that a solution of the linear program uses, with their values as capacities. The root is vertex 0.
struct Support {
  std::span<const Index> color;
  Index colorCount = 0;
  std::span<const Index> from;
  std::span<const Index> to;
  std::span<const double> capacity;
};

struct Separation {
  // Per colour: the maximum flow from the root to its vertices. 0 for the root's, and for those that a stop skipped.
  Buffer<double> flow;
  // Where the flow falls short of what the colour's in-edges carry, members[first[c]] … members[first[c + 1] − 1] are
  // the vertices of other colours on the smallest sink side of a minimum cut. Elsewhere that range is empty.
  Buffer<Index> first;
  Buffer<Index> members;
};

// A tree that uses a colour has a path to it, so whatever enters the colour must be able to flow there from the root.
// Finds, for every colour, the cut that violates this most, if by more than `tolerance`. One maximum flow per colour.
// Throws std::invalid_argument if a length, an index or a capacity is out of range.
Separation separateCuts(const Support& support, double tolerance, Stop& stop);

}  // namespace fragtree
