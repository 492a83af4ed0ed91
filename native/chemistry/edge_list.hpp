#pragma once

#include <span>

#include "support/buffer.hpp"

namespace fragtree::chemistry {

// Between places among the members of a root. The root's is the one after the last.
struct Edge {
  Index from;
  Index to;
  double weight;
};

// Edges by falling peak, so that those into a vertex come before those out of it.
struct EdgeList {
  Buffer<Edge> edges;
  // The edges into peak p are ends[p + 1] … ends[p] − 1.
  Buffer<std::size_t> ends;
  // Per place, the root's too.
  Buffer<Index> peakOf;

  Index peaks() const { return static_cast<Index>(ends.size()) - 1; }
  Index root() const { return static_cast<Index>(peakOf.size()) - 1; }
  std::span<const Edge> into(Index peak) const { return {edges.data() + ends[peak + 1], edges.data() + ends[peak]}; }
};

// Parents first.
struct EdgeTree {
  Buffer<Edge> edges;
  double weight = 0;
};

// Another tree near this one, which is often heavier.
EdgeTree regrow(const EdgeList& list, const EdgeTree& tree);

// Returns a bound on the trees of the list, and drops the edges that are in no tree which weighs at least `floor`.
// Each vertex spends at most `share` of its slack on one peak.
double ascend(EdgeList& list, double share, double floor);

}  // namespace fragtree::chemistry
