#include "graph/in_edges.hpp"

#include <algorithm>
#include <numeric>

#include "support/dispatch.hpp"

namespace fragtree {
namespace {

constexpr Index kEdgesPerPoll = 1 << 16;

bool isAscending(std::span<const Index> values) {
  return vectorized([&](auto /*width*/) {
    unsigned falls = 0;
    for (std::size_t place = 1; place < values.size(); ++place) falls |= values[place] < values[place - 1] ? 1 : 0;
    return falls == 0;
  });
}

}  // namespace

InEdges::InEdges(const GraphView& graph, const Stop& stop)
    : tail(graph.from), weight(graph.weights), root_(graph.root), first_(graph.colors.size() + 1, 0) {
  if (isAscending(graph.to)) {
    for (std::size_t head = 1; head < first_.size(); ++head) {
      const auto next = std::lower_bound(graph.to.begin() + first_[head - 1], graph.to.end(), static_cast<Index>(head));
      first_[head] = static_cast<Index>(next - graph.to.begin());
    }
    return;
  }
  for (const Index head : graph.to) ++first_[head];
  std::exclusive_scan(first_.begin(), first_.end(), first_.begin(), 0);
  Buffer<Index> next = first_;
  inputEdge_.resize(graph.to.size());
  tails_.resize(graph.to.size());
  weights_.resize(graph.to.size());
  for (Index edge = 0; edge < static_cast<Index>(graph.to.size()); ++edge) {
    if (edge % kEdgesPerPoll == 0 && stop.reached()) break;
    const Index place = next[graph.to[edge]]++;
    inputEdge_[place] = edge;
    tails_[place] = graph.from[edge];
    weights_[place] = graph.weights[edge];
  }
  tail = tails_;
  weight = weights_;
}

}  // namespace fragtree
