#include <algorithm>
#include <numeric>

#include "dual/dual.hpp"

namespace fragtree {

constexpr double kLeastDoubt = 0.01;
constexpr double kLoadPerUnit = 15;

// Doubt about a vertex counts for more the more flow passes through it, and the higher its prices are: deciding it
// moves the bound furthest.
Buffer<Doubt> doubts(const Dual& dual, Index most) {
  const Buffer<double> shares = vertexShares(dual);
  Buffer<double> traffic(shares.size(), 0.0);
  for (const WorkingEdge& edge : dual.working) {
    for (Index place = 0; place < edge.flowCount; ++place) traffic[edge.head] += dual.flow[edge.firstFlow + place];
  }
  Buffer<Doubt> all;
  for (Index vertex = 1; vertex < dual.graph.vertexCount(); ++vertex) {
    const double share = shares[vertex];
    if (!(std::min(share, 1 - share) >= kLeastDoubt) || dual.required[dual.graph.color[vertex]] != 0) continue;
    const Row row = dual.prices.rows[vertex];
    const double stake =
        std::accumulate(dual.prices.anchor.begin() + row.begin, dual.prices.anchor.begin() + row.end(), 0.0);
    const double load = 1 + traffic[vertex] / share + kLoadPerUnit * (stake / dual.unit);
    if (load < kInfinity) all.push_back({dual.graph.inputVertex[vertex], share, load});
  }
  const auto rank = [](const Doubt& doubt) {
    return std::pair(-std::min(doubt.share, 1 - doubt.share) * doubt.load, doubt.inputVertex);
  };
  const auto end = all.begin() + std::min(most, static_cast<Index>(all.size()));
  std::partial_sort(all.begin(), end, all.end(), [&](const Doubt& a, const Doubt& b) { return rank(a) < rank(b); });
  all.erase(end, all.end());
  return all;
}

Dual branch(const Dual& dual, std::span<const Decision> decisions, Buffer<std::uint8_t> deleted) {
  const Instance& graph = dual.graph;
  Buffer<std::uint8_t> isBarred(graph.vertexCount(), 0);
  Buffer<Index> required;
  bool isInfeasible = false;
  for (const auto [inputVertex, holdsVertex] : decisions) {
    const Index vertex =
        std::find(graph.inputVertex.begin(), graph.inputVertex.end(), inputVertex) - graph.inputVertex.begin();
    if (vertex == graph.vertexCount()) {
      isInfeasible = isInfeasible || holdsVertex;
    } else if (!holdsVertex) {
      isBarred[vertex] = 1;
    } else if (vertex != 0) {
      required.push_back(graph.color[vertex]);
      for (Index rival = 1; rival < graph.vertexCount(); ++rival) {
        if (rival != vertex && graph.color[rival] == graph.color[vertex]) isBarred[rival] = 1;
      }
    }
  }
  for (Index edge = 0; edge < graph.edgeCount(); ++edge) deleted[edge] |= isBarred[graph.head[edge]];
  Dual child = restrictDual(dual, deleted, required);
  child.isInfeasible = child.isInfeasible || isInfeasible;
  return child;
}

}  // namespace fragtree
