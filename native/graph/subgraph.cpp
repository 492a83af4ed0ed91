#include "graph/subgraph.hpp"

#include <algorithm>

namespace fragtree {
namespace {

// Numbers the vertices and colours that are reached, and counts the edges that stay.
Index numberVertices(Subgraph& part, const Instance& graph, std::span<const std::uint8_t> deleted) {
  Instance& result = part.graph;
  // A deleted edge marks a spare vertex, which saves a branch.
  Buffer<Index> isReached(graph.vertexCount() + 1, 0);
  isReached[0] = 1;
  result.firstOut.reserve(graph.firstOut.size());
  result.color.reserve(graph.color.size());
  result.inputVertex.reserve(graph.color.size());
  result.inputColor.reserve(graph.colorCount);
  result.firstOut.push_back(0);
  const Index* head = graph.head.data();
  const Index spare = graph.vertexCount();
  Index kept = 0;
  for (Index vertex = 0; vertex < graph.vertexCount(); ++vertex) {
    if (isReached[vertex] == 0) continue;
    part.newVertex[vertex] = result.vertexCount();
    Index& color = part.newColor[graph.color[vertex]];
    if (color == kNone) {
      color = result.colorCount++;
      result.inputColor.push_back(graph.inputColor[graph.color[vertex]]);
    }
    result.color.push_back(color);
    result.inputVertex.push_back(graph.inputVertex[vertex]);
    const Index begin = graph.firstOut[vertex];
    const Index end = graph.firstOut[vertex + 1];
    kept += end - begin;
    if (deleted.empty()) {
      for (Index edge = begin; edge < end; ++edge) isReached[head[edge]] = 1;
    } else {
      for (Index edge = begin; edge < end; ++edge) {
        isReached[std::max(head[edge], spare * deleted[edge])] = 1;
        kept -= deleted[edge];
      }
    }
    result.firstOut.push_back(kept);
  }
  return kept;
}

}  // namespace

Subgraph reachablePart(const Instance& graph, std::span<const std::uint8_t> deleted) {
  Subgraph part{{}, Buffer<Index>(graph.vertexCount(), kNone), Buffer<Index>(graph.colorCount, kNone)};
  Instance& result = part.graph;
  result.ordered = graph.ordered;
  result.resizeEdges(numberVertices(part, graph, deleted));
  Index* head = result.head.data();
  double* weight = result.weight.data();
  Index* inputEdge = result.inputEdge.data();
  for (Index vertex = 0; vertex < graph.vertexCount(); ++vertex) {
    const Index tail = part.newVertex[vertex];
    if (tail == kNone) continue;
    Index edge = graph.firstOut[vertex];
    for (Index kept = result.firstOut[tail], end = result.firstOut[tail + 1]; kept < end; ++edge) {
      head[kept] = part.newVertex[graph.head[edge]];
      weight[kept] = graph.weight[edge];
      inputEdge[kept] = graph.inputEdge[edge];
      kept += deleted.empty() ? 1 : 1 - deleted[edge];
    }
  }
  return part;
}

}  // namespace fragtree
