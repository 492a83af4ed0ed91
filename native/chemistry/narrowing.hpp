#pragma once

#include <span>

#include "chemistry/scored_graph.hpp"

namespace fragtree::chemistry {

// One root with its fragments.
struct RootGraph {
  const EdgeScorer& scorer;
  const PeakColors& colors;
  const Members& members;
  Index root;
  // Per member, the score of its edge from the root.
  std::span<const double> direct;
  // Per peak: its emphasis; and at least 0 and the score of any edge into it.
  std::span<const double> emphasis;
  std::span<const double> bestEdges;
};

// A good tree, and a graph that holds an optimal tree if one is better than that and weighs at least `floor`. The
// bound holds for the trees of that graph.
Narrowed narrowGraph(const RootGraph& input, double floor, Index mostEdges, Stop& stop);

}  // namespace fragtree::chemistry
