#pragma once

#include <optional>
#include <span>

#include "graph/instance.hpp"
#include "support/stop.hpp"

namespace fragtree {

// The caller's edges, grouped by head, in the caller's vertex numbers. Most files have them so, and need no copy.
class InEdges {
 public:
  // Incomplete if stopped.
  InEdges(const GraphView& graph, const Stop& stop);
  InEdges(const InEdges&) = delete;
  InEdges& operator=(const InEdges&) = delete;

  // No edge into the root is listed.
  Index begin(Index head) const { return first_[head]; }
  Index end(Index head) const { return head == root_ ? first_[head] : first_[head + 1]; }
  Index inputEdge(Index place) const { return inputEdge_.empty() ? place : inputEdge_[place]; }

  std::span<const Index> tail;
  std::span<const double> weight;

 private:
  Index root_;
  Buffer<Index> first_;
  Buffer<Index> inputEdge_;
  Buffer<Index> tails_;
  Buffer<double> weights_;
};

// Gives `sorted`, which has its vertices and colours, the edges that a tree could use; if it `prunes`, only those that
// the upper-bound rule keeps. Returns a bound on all trees, +∞ without pruning; nothing if stopped.
std::optional<double> fillEdges(Instance& sorted, const InEdges& in, bool prunes, double allowance, Stop stop);

}  // namespace fragtree
