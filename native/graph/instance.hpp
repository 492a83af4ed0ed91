#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "graph/graph_view.hpp"
#include "support/buffer.hpp"
#include "support/stop.hpp"

namespace fragtree {

// The working copy of a graph, in the form that every kernel relies on:
// - vertices are in topological order (tail < head), and the root is vertex 0, alone in colour 0;
// - colours are 0 … colorCount − 1, and all are in use;
// - edges are sorted by tail, then by head. None enters the root, stays within a colour or doubles another.
struct Instance {
  Index colorCount = 0;
  // Whether colours rise along every edge. Vertices are then sorted by colour, too.
  bool ordered = false;

  Buffer<Index> color;
  Buffer<Index> inputVertex;
  Buffer<Index> inputColor;  // Per colour: the caller's number.
  Buffer<Index> firstOut;    // The edges leaving v are firstOut[v] … firstOut[v + 1] − 1.

  Buffer<Index> head;
  Buffer<double> weight;
  Buffer<Index> inputEdge;

  Index vertexCount() const { return static_cast<Index>(color.size()); }
  Index edgeCount() const { return static_cast<Index>(head.size()); }

  void resizeEdges(Index count) {
    head.resize(count);
    weight.resize(count);
    inputEdge.resize(count);
  }

  // Deletes the edges marked 1 and keeps those marked 0, in order; no marks delete nothing. Returns how many went.
  Index deleteEdges(std::span<const std::uint8_t> marks);
};

// Throws std::invalid_argument unless the graph is acyclic, within the limits, and every index is in range.
Instance loadInstance(const GraphView& graph);

struct Loaded {
  Instance instance;
  double bound;  // No tree weighs more; +∞ without pruning.
};

// The same, unless stopped. If it `prunes`, edges are left out whose branch loses at least `allowance`
// (fill_edges.cpp).
std::optional<Loaded> load(const GraphView& graph, bool prunes, Stop stop, double allowance = 0);

}  // namespace fragtree
