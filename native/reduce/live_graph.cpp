#include "reduce/live_graph.hpp"

#include <numeric>

namespace fragtree::reduce {

LiveGraph::LiveGraph(const Instance& graph, const double* roundedWeight)
    : firstOfColor(graph.colorCount + 1, 0), head(graph.edgeCount()), weight(roundedWeight) {
  Buffer<Index> liveVertex(graph.vertexCount(), kNone);
  liveVertex[0] = 0;
  for (const Index vertex : graph.head) liveVertex[vertex] = 0;
  for (Index vertex = 0; vertex < graph.vertexCount(); ++vertex) {
    if (liveVertex[vertex] == kNone && graph.firstOut[vertex] == graph.firstOut[vertex + 1]) continue;
    liveVertex[vertex] = vertexCount();
    instanceVertex.push_back(vertex);
    color.push_back(graph.color[vertex]);
    firstOut.push_back(graph.firstOut[vertex]);
    ++firstOfColor[graph.color[vertex] + 1];
  }
  firstOut.push_back(graph.edgeCount());
  std::partial_sum(firstOfColor.begin(), firstOfColor.end(), firstOfColor.begin());
  for (Index edge = 0; edge < graph.edgeCount(); ++edge) head[edge] = liveVertex[graph.head[edge]];
}

InEdges::InEdges(const LiveGraph& graph) : first(graph.vertexCount() + 2, 0), entries(graph.edgeCount()) {
  for (const Index vertex : graph.head) ++first[vertex + 2];
  std::partial_sum(first.begin(), first.end(), first.begin());
  for (Index tail = 0; tail < graph.vertexCount(); ++tail) {
    for (Index edge = graph.firstOut[tail], end = graph.firstOut[tail + 1]; edge < end; ++edge) {
      entries[first[graph.head[edge] + 1]++] = {tail, edge, graph.weight[edge]};
    }
  }
}

}  // namespace fragtree::reduce
