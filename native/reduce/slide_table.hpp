#pragma once

#include <cstdint>

#include "reduce/lanes.hpp"
#include "reduce/live_graph.hpp"

namespace fragtree::reduce {

// S(u,v) ≤ 0, for u and v of one colour: whatever hangs below u can be rebuilt around v, with no other colours, for a
// change in weight of at least this. Row u has a cell per vertex of its colour, and is padded with −∞.
class SlideTable {
 public:
  explicit SlideTable(const LiveGraph& graph) : start_(graph.vertexCount() + 1, 0) {
    for (Index vertex = 0; vertex < graph.vertexCount(); ++vertex) {
      const Index color = graph.color[vertex];
      start_[vertex + 1] = start_[vertex] + roundUp(graph.firstOfColor[color + 1] - graph.firstOfColor[color], kBlock);
    }
    cells_.assign(start_.back(), -kInfinity);
  }

  double* operator[](Index vertex) { return cells_.data() + start_[vertex]; }
  const double* operator[](Index vertex) const { return cells_.data() + start_[vertex]; }

  // Marks each edge (u,v) that loses by more than the margin to entering some z of v's colour for offer[z], and sliding
  // v's branch there. `offer` must be readable for N − 1 cells past the last vertex.
  template <int N>
  void markBeaten(const LiveGraph& graph, Index tail, const double* offer, double margin, std::uint8_t* marks) const {
    const Index* head = graph.head.data();
    const Index* color = graph.color.data();
    const Index* firstOfColor = graph.firstOfColor.data();
    const double* weight = graph.weight;
    const double* cells = cells_.data();
    const Index* start = start_.data();
    for (Index edge = graph.firstOut[tail], end = graph.firstOut[tail + 1]; edge < end; ++edge) {
      const Index first = firstOfColor[color[head[edge]]];
      const Index size = firstOfColor[color[head[edge]] + 1] - first;
      const double* slide = cells + start[head[edge]];
      Lanes<N> best = load<N>(offer + first) + load<N>(slide);
      for (Index z = N; z < size; z += N) best = larger(best, load<N>(offer + first + z) + load<N>(slide + z));
      marks[edge] = largestOf<N>(best) > weight[edge] + margin ? 1 : 0;
    }
  }

 private:
  Buffer<Index> start_;
  Buffer<double> cells_;
};

}  // namespace fragtree::reduce
