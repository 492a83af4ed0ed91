// The sweeps visit only the edges that have a share, and those of each colour that are closest to getting one.
// The choice affects speed alone. O(m), and O(perColor) for each edge that displaces another.

#include <algorithm>
#include <bit>

#include "dual/dual.hpp"

namespace fragtree {
namespace {

// One bit per edge: the `perColor` near edges of highest gain into each colour, or all if they are few.
Buffer<std::uint64_t> closestEdges(const Dual& dual, Index perColor, double reach) {
  const Instance& graph = dual.graph;
  Buffer<std::uint64_t> chosen(graph.edgeCount() / 64 + 1, 0);
  if (2 * dual.nearEdges.size() <= static_cast<std::size_t>(graph.colorCount) * perColor) {
    for (const Index edge : dual.nearEdges) chosen[edge / 64] |= std::uint64_t{1} << edge % 64;
    return chosen;
  }
  Buffer<double> threshold(graph.colorCount);
  for (Index color = 0; color < graph.colorCount; ++color) {
    threshold[color] = std::min(dual.colorPrice[color], dual.bestGain[color]) - reach;
  }
  struct Entry {
    double gain;
    Index edge;
  };
  Buffer<Entry> ranking(static_cast<std::size_t>(graph.colorCount) * perColor);
  Buffer<Index> count(graph.colorCount, 0);
  Buffer<Index> weakest(graph.colorCount);
  for (const Index edge : dual.nearEdges) {
    const Index color = graph.color[graph.head[edge]];
    const double gain = dual.gain[edge];
    if (gain <= threshold[color]) continue;
    Entry* best = ranking.data() + static_cast<std::size_t>(color) * perColor;
    best[count[color] < perColor ? count[color]++ : weakest[color]] = {gain, edge};
    if (count[color] < perColor) continue;
    Index place = 0;
    double least = best[0].gain;
    for (Index other = 1; other < perColor; ++other) {
      place = best[other].gain < least ? other : place;
      least = std::min(least, best[other].gain);
    }
    weakest[color] = place;
    threshold[color] = least;
  }
  for (Index color = 0; color < graph.colorCount; ++color) {
    for (const Entry& entry : std::span(ranking.data() + static_cast<std::size_t>(color) * perColor, count[color])) {
      chosen[entry.edge / 64] |= std::uint64_t{1} << entry.edge % 64;
    }
  }
  return chosen;
}

}  // namespace

void renewWorkingSet(Dual& dual, Index perColor, double reach) {
  const Instance& graph = dual.graph;
  Buffer<WorkingEdge> shared = std::move(dual.working);
  std::erase_if(shared, [](const WorkingEdge& edge) { return edge.share == 0; });
  // Edges with a share are in anyway, and must not take the places of others.
  Buffer<double> gains;
  gains.reserve(shared.size());
  for (const WorkingEdge& edge : shared) gains.push_back(std::exchange(dual.gain[edge.edge], -kInfinity));
  Buffer<std::uint64_t> chosen = closestEdges(dual, perColor, reach);
  for (std::size_t index = 0; index < shared.size(); ++index) {
    const Index edge = shared[index].edge;
    dual.gain[edge] = gains[index];
    chosen[edge / 64] |= std::uint64_t{1} << edge % 64;
  }

  dual.working.clear();
  dual.working.reserve(shared.size() +
                       std::min<std::size_t>(dual.nearEdges.size(), graph.colorCount * std::size_t(perColor)));
  auto nextShared = shared.begin();
  Index tail = 0;
  for (std::size_t word = 0; word < chosen.size(); ++word) {
    for (std::uint64_t bits = chosen[word]; bits != 0; bits &= bits - 1) {
      const Index edge = static_cast<Index>(word * 64) + std::countr_zero(bits);
      while (graph.firstOut[tail + 1] <= edge) ++tail;
      const bool isShared = nextShared != shared.end() && nextShared->edge == edge;
      if (isShared) {
        dual.working.push_back(*nextShared++);
        continue;
      }
      const Index head = graph.head[edge];
      const Index rest = restFor(dual, dual.colorPrice[graph.color[head]] - dual.gain[edge]);
      dual.working.push_back({.tail = tail, .head = head, .edge = edge, .rest = rest, .weight = graph.weight[edge]});
    }
  }
}

void deleteEdges(Dual& dual, std::span<const std::uint8_t> deleted) {
  Index seen = 0;
  Index gone = 0;
  std::size_t kept = 0;
  for (WorkingEdge edge : dual.working) {
    if (deleted[edge.edge] != 0) continue;
    for (; seen < edge.edge; ++seen) gone += deleted[seen];
    edge.edge -= gone;
    dual.working[kept++] = edge;
  }
  dual.working.resize(kept);
  dual.graph.deleteEdges(deleted);
  dual.isPriced = false;
}

}  // namespace fragtree
