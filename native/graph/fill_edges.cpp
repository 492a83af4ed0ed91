// Sorts a graph's edges by tail in one bottom-up pass, and applies the upper-bound rule with the child and forest
// bounds on the way. Most edges of a fragmentation graph go here, and are never copied. One pass does what the schedule
// R1 iterates for, since a vertex's bound is computed from the edges that survive below it. O(m), and O(k) per
// surviving edge whose head is not below another child of its tail.
//
// A tree without one of its branches is a tree too. So one that is less than some allowance below the optimum has no
// branch that loses as much, and keeps all its edges.
//
// Rounding. Both bounds are sums of t non-negative terms, each exact or rounded once, so they are off by less than
// (t + 1) · 2^-52 of themselves, and are raised by that much. The sign of weight + bound is exact.

#include <algorithm>
#include <limits>
#include <numeric>

#include "graph/in_edges.hpp"
#include "support/block.hpp"
#include "support/dispatch.hpp"

namespace fragtree {
namespace {

constexpr double kNoBound = std::numeric_limits<double>::infinity();
// Without its table, the forest bound is left out.
constexpr std::size_t kMostForestEntries = std::size_t{1} << 25;
// The table of who is below whom has a bit for each pair of vertices. Without it, the forest bound only takes longer.
constexpr Index kMostVerticesForPairs = 1 << 14;

struct OutEdge {
  Index head;
  Index inputEdge;
  double weight;
};

// Room for all edges of each tail, which fills from its end: heads come in falling order.
class OutLists {
 public:
  OutLists(const Instance& sorted, const InEdges& in)
      : sorted_(sorted), in_(in), tails_(sorted.vertexCount(), {0, 0}), edges_(in.tail.size()) {
    for (const Index tail : in.tail) ++tails_[tail].first;
    Index total = 0;
    for (Index vertex = 0; vertex < sorted.vertexCount(); ++vertex) {
      Tail& tail = tails_[sorted.inputVertex[vertex]];
      tail = {total += tail.first, sorted.color[vertex]};
      end_.push_back(total);
    }
  }

  // By rising head.
  std::span<const OutEdge> of(Index vertex) const {
    return {edges_.data() + tails_[sorted_.inputVertex[vertex]].first, edges_.data() + end_[vertex]};
  }

  // Lists the edges into a vertex that its bound can pay for, and returns how many there were in all.
  Index addEdgesInto(Index head, double bound) {
    const Index begin = in_.begin(sorted_.inputVertex[head]);
    const Index end = in_.end(sorted_.inputVertex[head]);
    if (paid_.size() < static_cast<std::size_t>(end - begin)) paid_.resize(2 * static_cast<std::size_t>(end - begin));
    const double* weight = in_.weight.data();
    Index* paid = paid_.data();
    for (Index place = begin; place < end; ++place) {
      *paid = place;
      paid += weight[place] > -bound ? 1 : 0;
    }
    const Index color = sorted_.color[head];
    while (paid != paid_.data()) {
      const Index place = *--paid;
      Tail& tail = tails_[in_.tail[place]];
      if (tail.color != color) edges_[--tail.first] = {head, in_.inputEdge(place), weight[place]};
    }
    return end - begin;
  }

 private:
  struct Tail {
    Index first;
    Index color;
  };

  const Instance& sorted_;
  const InEdges& in_;
  Buffer<Tail> tails_;  // In the caller's numbers.
  Buffer<Index> end_;
  Buffer<OutEdge> edges_;
  Buffer<Index> paid_;
};

double roundedUp(double sum, Index terms) { return sum * (1 + (terms + 1) * 0x1p-52); }

template <int W>
class Bounds {
 public:
  explicit Bounds(const Instance& sorted)
      : sorted_(sorted),
        width_((sorted.colorCount + kBlock - 1) & -kBlock),
        hasForest_(static_cast<std::size_t>(width_) * sorted.vertexCount() <= kMostForestEntries),
        words_(hasForest_ && sorted.vertexCount() <= kMostVerticesForPairs ? sorted.vertexCount() / 64 + 1 : 0),
        bound_(sorted.vertexCount()),
        firstLane_(sorted.vertexCount()),
        rowEnd_(sorted.vertexCount() + 1, 0),
        isBelow_(static_cast<std::size_t>(words_) * sorted.vertexCount()) {
    if (hasForest_) forest_.resize(static_cast<std::size_t>(width_) * sorted.vertexCount());
  }

  // On what can hang below a vertex, once all later ones have theirs.
  double compute(Index vertex, std::span<const OutEdge> edges) {
    return bound_[vertex] = std::min(childBound(edges), hasForest_ ? forestBound(vertex, edges) : kNoBound);
  }

 private:
  using Lanes = Block<W>;

  // The best child of each colour. A colour that comes back, as it may where colours have no order, counts again, which
  // only loosens the bound.
  double childBound(std::span<const OutEdge> edges) {
    if (best_.size() <= edges.size()) best_.resize(2 * edges.size() + 1);
    std::fill_n(best_.begin(), edges.size() + 1, 0.0);
    Index runs = 0;
    Index color = kNone;
    for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge) {
      runs += std::exchange(color, sorted_.color[edge->head]) != sorted_.color[edge->head] ? 1 : 0;
      best_[runs] = std::max(best_[runs], edge->weight + bound_[edge->head]);
    }
    return roundedUp(std::accumulate(best_.begin(), best_.begin() + runs + 1, 0.0), static_cast<Index>(edges.size()));
  }

  // Indexed by colour. Rows lie back to back, each from its first lane on.
  double* rowOf(Index vertex) { return forest_.data() + (forest_.size() - rowEnd_[vertex + 1] - width_); }

  // The best edge into each colour anywhere below. A child below an earlier child adds only its own edge.
  double forestBound(Index vertex, std::span<const OutEdge> edges) {
    std::uint64_t* isBelow = isBelow_.data() + static_cast<std::size_t>(vertex) * words_;
    std::fill(isBelow + std::min(vertex / 64, words_), isBelow + words_, 0);
    double* row = rowOf(vertex);
    Index first = width_;
    const auto widen = [&](Index lane) {
      for (; first > lane; first -= kBlock) Lanes::all(0).store(row + first - kBlock);
    };
    for (const auto [head, inputEdge, weight] : edges) {
      const Index color = sorted_.color[head];
      if (words_ == 0 || (isBelow[head >> 6] >> (head & 63) & 1) == 0) {
        widen(std::min(firstLane_[head], color));
        const double* below = rowOf(head);
        for (Index lane = firstLane_[head]; lane < width_; lane += kBlock) {
          larger(Lanes::load(row + lane), Lanes::load(below + lane)).store(row + lane);
        }
        const std::uint64_t* further = isBelow_.data() + static_cast<std::size_t>(head) * words_;
        for (Index word = head >> 6, end = words_; word < end; ++word) isBelow[word] |= further[word];
        if (words_ > 0) isBelow[head >> 6] |= std::uint64_t{1} << (head & 63);
      }
      row[color] = std::max(row[color], weight);
    }
    firstLane_[vertex] = first;
    rowEnd_[vertex] = rowEnd_[vertex + 1] + (width_ - first);
    Lanes total = Lanes::all(0);
    for (Index lane = first; lane < width_; lane += kBlock) total = total + Lanes::load(row + lane);
    return roundedUp(total.sum(), width_);
  }

  const Instance& sorted_;
  Index width_;
  bool hasForest_;
  Index words_;
  Buffer<double> bound_;
  Buffer<double> best_;
  Buffer<double> forest_;
  Buffer<Index> firstLane_;
  Buffer<Index> rowEnd_;  // How many numbers the rows from this vertex on take.
  Buffer<std::uint64_t> isBelow_;
};

template <int W>
inline std::optional<double> listEdges(OutLists& lists, const Instance& sorted, bool prunes, double allowance,
                                       Stop& stop) {
  std::optional<Bounds<W>> bounds;
  if (prunes) bounds.emplace(sorted);
  double bound = kNoBound;
  for (Index vertex = sorted.vertexCount() - 1; vertex >= 0; --vertex) {
    if (bounds) bound = bounds->compute(vertex, lists.of(vertex));
    if (stop.reachedAfter(lists.addEdgesInto(vertex, bound + allowance))) return std::nullopt;
  }
  return bound;
}

}  // namespace

std::optional<double> fillEdges(Instance& sorted, const InEdges& in, bool prunes, double allowance, Stop stop) {
  OutLists lists(sorted, in);
  const auto bound = vectorized([&](auto width) { return listEdges<width()>(lists, sorted, prunes, allowance, stop); });
  if (!bound) return std::nullopt;
  std::size_t total = 0;
  for (Index vertex = 0; vertex < sorted.vertexCount(); ++vertex) total += lists.of(vertex).size();
  sorted.resizeEdges(static_cast<Index>(total));
  sorted.firstOut.assign(sorted.vertexCount() + 1, 0);
  Index count = 0;
  for (Index vertex = 0; vertex < sorted.vertexCount(); ++vertex) {
    Index lastHead = kNone;
    for (const auto [head, inputEdge, weight] : lists.of(vertex)) {
      // Of parallel edges, the first of the heaviest stays.
      if (std::exchange(lastHead, head) == head) {
        if (sorted.weight[count - 1] >= weight) continue;
        --count;
      }
      sorted.head[count] = head;
      sorted.weight[count] = weight;
      sorted.inputEdge[count++] = inputEdge;
    }
    sorted.firstOut[vertex + 1] = count;
    if (stop.reachedAfter(count - sorted.firstOut[vertex])) return std::nullopt;
  }
  sorted.resizeEdges(count);
  return bound;
}

}  // namespace fragtree
