// The sweeps visit only the edges that have a share, and those of each colour that are closest to getting one.
// The choice affects speed alone. O(m).

#include <algorithm>
#include <bit>

#include "dual/dual.hpp"

namespace fragtree {
namespace {

// One bit per edge: the `perColor` near edges of highest gain into each colour, the first among ties; or all if they
// are few.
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
  // A colour collects twice as many as it wants, and then drops the worse half.
  const std::size_t room = 2 * static_cast<std::size_t>(perColor);
  Buffer<Entry> ranking(graph.colorCount * room);
  Buffer<Index> count(graph.colorCount, 0);
  const auto keepBest = [&](Index color) {
    Entry* first = ranking.data() + color * room;
    std::nth_element(
        first, first + perColor - 1, first + std::exchange(count[color], perColor),
        [](const Entry& a, const Entry& b) { return a.gain > b.gain || (a.gain == b.gain && a.edge < b.edge); });
    threshold[color] = first[perColor - 1].gain;
  };
  for (const Index edge : dual.nearEdges) {
    const Index color = graph.color[graph.head[edge]];
    const double gain = dual.gain[edge];
    ranking[color * room + count[color]] = {gain, edge};
    count[color] += gain > threshold[color] ? 1 : 0;
    if (count[color] == 2 * perColor) keepBest(color);
  }
  for (Index color = 0; color < graph.colorCount; ++color) {
    if (count[color] > perColor) keepBest(color);
    for (const Entry& entry : std::span(ranking.data() + color * room, count[color])) {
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
