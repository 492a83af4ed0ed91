#include "graph/subgraph.hpp"

namespace fragtree {

Subgraph reachablePart(const Instance& graph, std::span<const std::uint8_t> deleted) {
  Subgraph part{{},
                Buffer<Index>(graph.vertexCount(), kNone),
                Buffer<Index>(graph.colorCount, kNone),
                Buffer<Index>(graph.edgeCount(), kNone)};
  Instance& result = part.graph;
  result.ordered = graph.ordered;
  result.head.resize(graph.edgeCount());
  result.weight.resize(graph.edgeCount());
  result.inputEdge.resize(graph.edgeCount());
  result.firstOut.push_back(0);

  Index kept = 0;
  part.newVertex[0] = 0;
  for (Index vertex = 0; vertex < graph.vertexCount(); ++vertex) {
    if (part.newVertex[vertex] == kNone) continue;
    part.newVertex[vertex] = result.vertexCount();
    Index& color = part.newColor[graph.color[vertex]];
    if (color == kNone) {
      color = result.colorCount++;
      result.inputColor.push_back(graph.inputColor[graph.color[vertex]]);
    }
    result.color.push_back(color);
    result.inputVertex.push_back(graph.inputVertex[vertex]);
    for (Index edge = graph.firstOut[vertex], end = graph.firstOut[vertex + 1]; edge < end; ++edge) {
      if (deleted[edge] != 0) continue;
      part.newVertex[graph.head[edge]] = 0;  // Reached; it gets its number in its turn.
      result.head[kept] = graph.head[edge];
      result.weight[kept] = graph.weight[edge];
      result.inputEdge[kept] = graph.inputEdge[edge];
      part.newEdge[edge] = kept++;
    }
    result.firstOut.push_back(kept);
  }
  result.head.resize(kept);
  result.weight.resize(kept);
  result.inputEdge.resize(kept);
  for (Index& head : result.head) head = part.newVertex[head];
  return part;
}

}  // namespace fragtree
