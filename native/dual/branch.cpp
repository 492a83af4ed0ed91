#include <algorithm>

#include "dual/dual.hpp"

namespace fragtree {

constexpr double kLeastDoubt = 0.01;

// Doubt about a vertex counts for more the more flow passes through it: deciding it moves the bound furthest.
Index branchVertex(const Dual& dual) {
  const Buffer<double> shares = vertexShares(dual);
  Buffer<double> traffic(shares.size(), 0.0);
  for (const WorkingEdge& edge : dual.working) {
    for (Index place = 0; place < edge.flowCount; ++place) traffic[edge.head] += dual.flow[edge.firstFlow + place];
  }
  Index choice = kNone;
  double mostDoubt = 0;
  for (Index vertex = 1; vertex < dual.graph.vertexCount(); ++vertex) {
    const double fraction = std::min(shares[vertex], 1 - shares[vertex]);
    if (fraction < kLeastDoubt || dual.required[dual.graph.color[vertex]] != 0) continue;
    const double doubt = fraction * (1 + traffic[vertex] / shares[vertex]);
    if (doubt > mostDoubt) {
      mostDoubt = doubt;
      choice = vertex;
    }
  }
  return choice == kNone ? kNone : dual.graph.inputVertex[choice];
}

Dual branch(const Dual& dual, Index inputVertex, bool holdsVertex) {
  const Instance& graph = dual.graph;
  const Index vertex =
      std::find(graph.inputVertex.begin(), graph.inputVertex.end(), inputVertex) - graph.inputVertex.begin();
  const Index color = vertex < graph.vertexCount() ? graph.color[vertex] : kNone;
  Buffer<std::uint8_t> deleted(graph.edgeCount());
  for (Index edge = 0; edge < graph.edgeCount(); ++edge) {
    const Index head = graph.head[edge];
    deleted[edge] = graph.color[head] == color && (head == vertex) != holdsVertex ? 1 : 0;
  }
  Dual child = restrictDual(dual, deleted, holdsVertex && vertex != 0 ? color : kNone);
  child.isInfeasible = child.isInfeasible || (holdsVertex && color == kNone);
  return child;
}

}  // namespace fragtree
