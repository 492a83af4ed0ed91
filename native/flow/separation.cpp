#include "flow/separation.hpp"

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "flow/push_relabel.hpp"
#include "graph/graph_view.hpp"

namespace fragtree {
namespace {

bool allBelow(std::span<const Index> indices, std::ptrdiff_t count) {
  return std::all_of(indices.begin(), indices.end(), [count](Index index) { return index >= 0 && index < count; });
}

void check(const Support& support) {
  const auto& [color, colorCount, from, to, capacity] = support;
  if (color.empty() || color.size() > kMostVertices || from.size() > kMostEdges) {
    throw std::invalid_argument("The number of vertices or edges is out of range");
  }
  if (to.size() != from.size() || capacity.size() != from.size()) {
    throw std::invalid_argument("from, to and capacity differ in length");
  }
  if (!allBelow(color, colorCount) || !allBelow(from, std::ssize(color)) || !allBelow(to, std::ssize(color))) {
    throw std::invalid_argument("A vertex or colour is out of range");
  }
  // Far larger amounts would swallow small pushes whole.
  if (!std::all_of(capacity.begin(), capacity.end(), [](double amount) { return amount >= 0 && amount <= 2; })) {
    throw std::invalid_argument("A capacity is out of range");
  }
}

}  // namespace

Separation separateCuts(const Support& support, double tolerance, Stop& stop) {
  check(support);
  const auto& [color, colorCount, from, to, capacity] = support;
  Buffer<double> demand(colorCount, 0.0);
  for (std::size_t edge = 0; edge < from.size(); ++edge) {
    if (color[from[edge]] != color[to[edge]]) demand[color[to[edge]]] += capacity[edge];
  }
  std::vector<std::vector<Index>> classes(colorCount);
  for (Index vertex = 1; vertex < std::ssize(color); ++vertex) classes[color[vertex]].push_back(vertex);

  PushRelabel network(std::ssize(color), from, to, capacity);
  Separation result{Buffer<double>(colorCount, 0.0), Buffer<Index>(colorCount + 1, 0), {}};
  bool isStopped = false;
  for (Index target = 0; target < colorCount; ++target) {
    if (!isStopped && target != color[0] && demand[target] > 0) {
      const auto flow = network.maxFlow(classes[target], stop);
      isStopped = !flow.has_value();
      result.flow[target] = flow.value_or(0);
      if (!isStopped && result.flow[target] < demand[target] - tolerance) {
        const auto others = network.sinkSide().subspan(classes[target].size());
        result.members.insert(result.members.end(), others.begin(), others.end());
      }
    }
    result.first[target + 1] = std::ssize(result.members);
  }
  return result;
}

}  // namespace fragtree
