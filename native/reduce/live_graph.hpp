#pragma once

#include "graph/instance.hpp"

namespace fragtree::reduce {

// An instance with ordered colours, less the vertices that have lost all their edges, and with rounded weights. Tables
// over pairs of vertices are the smaller for it. Edges and colours keep their numbers, and the root stays vertex 0.
struct LiveGraph {
  LiveGraph(const Instance& graph, const double* roundedWeight);

  Index vertexCount() const { return static_cast<Index>(color.size()); }
  Index edgeCount() const { return static_cast<Index>(head.size()); }
  Index colorCount() const { return static_cast<Index>(firstOfColor.size()) - 1; }
  bool isLeaf(Index vertex) const { return firstOut[vertex] == firstOut[vertex + 1]; }

  Buffer<Index> instanceVertex;
  Buffer<Index> color;
  Buffer<Index> firstOfColor;  // The vertices of colour i are firstOfColor[i] … firstOfColor[i + 1] − 1; maybe none.
  Buffer<Index> firstOut;
  Buffer<Index> head;
  const double* weight;
};

// The edges of a live graph by head, then by tail.
struct InEdges {
  struct Entry {
    Index tail;
    Index edge;
    double weight;
  };

  explicit InEdges(const LiveGraph& graph);

  std::span<const Entry> into(Index vertex) const {
    return {entries.data() + first[vertex], entries.data() + first[vertex + 1]};
  }

  Buffer<Index> first;
  Buffer<Entry> entries;
};

}  // namespace fragtree::reduce
