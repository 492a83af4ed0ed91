// The upper-bound rule with the child and forest bounds, in one bottom-up pass while a graph is loaded. Most edges of a
// fragmentation graph go here, and are never sorted or copied. One pass does what the schedule R1 iterates for, since
// a vertex's bound is computed from the edges that survive below it. O(m), and O(k) per surviving edge.
//
// Rounding. Both bounds are sums of t non-negative terms, each exact or rounded once, so they are off by less than
// (t + 1) · 2^-52 of themselves, and are raised by that much. The sign of weight + bound is exact.

#include <algorithm>
#include <limits>

#include "graph/in_edges.hpp"
#include "support/block.hpp"
#include "support/dispatch.hpp"

namespace fragtree {
namespace {

// Without its table, the forest bound is left out.
constexpr std::size_t kMostForestEntries = std::size_t{1} << 25;

double roundedUp(double sum, Index terms) { return sum * (1 + (terms + 1) * 0x1p-52); }

// The child bound of a vertex, while its children arrive colour by colour. A colour that comes back, as it may where
// colours have no order, counts again, which only loosens the bound.
struct Children {
  double earlierColors = 0;
  double best = 0;
  Index count = 0;
  Index color = kNone;
  Index firstLane = std::numeric_limits<Index>::max();  // Of the forest row.

  void add(Index childColor, double value) {
    const bool isSame = childColor == color;
    earlierColors += isSame ? 0 : best;
    best = isSame ? std::max(best, value) : value;
    color = childColor;
    ++count;
  }
};

template <int W>
std::optional<double> prune(InEdges& in, const Instance& sorted, std::span<const double> weights, Stop& stop) {
  using Lanes = Block<W>;
  const std::size_t width = (sorted.colorCount + kBlock - 1) / kBlock * kBlock;
  const Index lanes = width * sorted.vertexCount() <= kMostForestEntries ? static_cast<Index>(width) : 0;
  Buffer<double> forest(static_cast<std::size_t>(lanes) * sorted.vertexCount(), 0.0);  // The best edge per colour.
  Buffer<Children> children(sorted.vertexCount());

  double bound = 0;
  for (Index position = sorted.vertexCount() - 1; position >= 0; --position) {
    const Index vertex = sorted.inputVertex[position];
    const Index color = sorted.color[position];
    const Index firstLane = std::min(children[vertex].firstLane, lanes);
    const double* row = forest.data() + static_cast<std::size_t>(vertex) * lanes;
    Lanes total = Lanes::all(0);
    for (Index lane = firstLane; lane < lanes; lane += kBlock) total = total + Lanes::load(row + lane);
    bound = roundedUp(children[vertex].earlierColors + children[vertex].best, children[vertex].count);
    if (lanes > 0) bound = std::min(bound, roundedUp(total.sum(), lanes));

    const auto entries = in.into(vertex);
    Index kept = in.first[vertex];
    for (const InEdges::Entry entry : entries) {
      in.entries[kept] = entry;
      kept += weights[entry.inputEdge] + bound > 0 ? 1 : 0;
    }
    in.last[vertex] = kept;

    for (const auto [tail, inputEdge] : in.into(vertex)) {
      children[tail].add(color, weights[inputEdge] + bound);
      if (lanes == 0) continue;
      children[tail].firstLane = std::min({children[tail].firstLane, firstLane, color & -kBlock});
      double* tailRow = forest.data() + static_cast<std::size_t>(tail) * lanes;
      for (Index lane = firstLane; lane < lanes; lane += kBlock) {
        larger(Lanes::load(tailRow + lane), Lanes::load(row + lane)).store(tailRow + lane);
      }
      tailRow[color] = std::max(tailRow[color], weights[inputEdge]);
    }
    if (stop.reachedAfter(static_cast<Index>(entries.size()))) return std::nullopt;
  }
  return bound;
}

}  // namespace

std::optional<double> pruneInEdges(InEdges& in, const Instance& sorted, std::span<const double> weights, Stop& stop) {
  return vectorized([&](auto width) { return prune<width()>(in, sorted, weights, stop); });
}

}  // namespace fragtree
