// Evaluates the bound of dual.hpp, in O(the head's row) per edge; most edges are so far off that O(1) does.
//
// Rounding. The prices are doubles, and the proof takes them as exact. With u = 2^-53, let A be the largest |weight|
// plus twice the largest row sum; no partial result of a gain exceeds it. A gain adds up non-negative terms along
// k/4 + 3 additions, and has three other operations, so it is off by less than (k/4 + 7)·u·A. A tree has
// fewer than k edges. Adding the k best gains costs at most k·u·Σ|best gain|. The margin is twice the sum of these,
// which also covers second-order terms and its own rounding. Sums and differences lose nothing to underflow.

#include <algorithm>
#include <cmath>
#include <vector>

#include "dual/dual.hpp"
#include "support/block.hpp"
#include "support/dispatch.hpp"

namespace fragtree {
namespace {

constexpr Index kLeastStretch = 8192;

// Σ_i max(0, head_i − tail_i), where `tail` has a price for every colour.
template <int W>
inline double totalRise(const Prices& prices, const double* tail, Row head) {
  using Lanes = Group<W>;
  const Index* color = prices.color.data();
  Lanes total = Lanes::all(0);
  for (Index entry = head.begin; entry < head.end(); entry += kGroup) {
    const Lanes tailPrice = Lanes::gather([&](int lane) { return tail[color[entry + lane]]; });
    total = total + larger(Lanes::load(prices.anchor.data() + entry) - tailPrice, Lanes::all(0));
  }
  return total.sum();
}

struct Head {
  double rowSum;  // The rise from the root, which no other rise into the vertex exceeds.
  double near;    // An estimate up to this is good enough.
  Index color;
};

// The edges out of some vertices, which one thread prices. Its near edges start at the place of its first edge.
struct Stretch {
  Index firstTail;
  Index endTail;
  Buffer<double> bestGain;
  Index nearEnd = kNone;  // kNone if stopped.
};

template <int W>
inline Buffer<Head> describeHeads(const Dual& dual, double reach) {
  const Instance& graph = dual.graph;
  Buffer<Head> heads(graph.vertexCount());
  for (Index vertex = 0; vertex < graph.vertexCount(); ++vertex) {
    const Row row = dual.prices.rows[vertex];
    Group<W> total = Group<W>::all(0);
    for (Index entry = row.begin; entry < row.end(); entry += kGroup) {
      total = total + Group<W>::load(&dual.prices.anchor[entry]);
    }
    heads[vertex] = {total.sum(), dual.colorPrice[graph.color[vertex]] - reach, graph.color[vertex]};
  }
  return heads;
}

// Fills in the gains of a stretch, lists its near edges, and raises its best gains.
template <int W>
inline void computeGains(Dual& dual, const Head* heads, Stretch& stretch, Stop stop) {
  const Instance& graph = dual.graph;
  const Prices& prices = dual.prices;
  Buffer<double> tailPrice(graph.colorCount, 0.0);
  double* gain = dual.gain.data();
  Index* nearEdges = dual.nearEdges.data();
  Index nearEnd = graph.firstOut[stretch.firstTail];
  for (Index tail = stretch.firstTail; tail < stretch.endTail; ++tail) {
    const Index begin = graph.firstOut[tail];
    const Index end = graph.firstOut[tail + 1];
    if (begin == end) continue;
    const Row row = prices.rows[tail];
    for (Index entry = row.begin; entry < row.end(); ++entry) tailPrice[prices.color[entry]] = prices.anchor[entry];
    Index suspects = nearEnd;
    for (Index edge = begin; edge < end; ++edge) {
      const Head& head = heads[graph.head[edge]];
      const double estimate = graph.weight[edge] - tailPrice[head.color] + head.rowSum;
      gain[edge] = estimate;
      nearEdges[suspects] = edge;
      suspects += estimate > head.near ? 1 : 0;
    }
    for (const Index edge : std::span(nearEdges + nearEnd, nearEdges + suspects)) {
      const Head& head = heads[graph.head[edge]];
      const double rise = totalRise<W>(prices, tailPrice.data(), prices.rows[graph.head[edge]]);
      const double exact = graph.weight[edge] - tailPrice[head.color] + rise;
      gain[edge] = exact;
      stretch.bestGain[head.color] = std::max(stretch.bestGain[head.color], exact);
      nearEdges[nearEnd] = edge;
      nearEnd += exact > head.near ? 1 : 0;
    }
    for (Index entry = row.begin; entry < row.end(); ++entry) tailPrice[prices.color[entry]] = 0;
    if (stop.reachedAfter(end - begin + row.size)) return;
  }
  stretch.nearEnd = nearEnd;
}

// Stretches with about equally many edges. Gains, their maxima and the order of the near edges are the same however
// the edges are divided.
std::vector<Stretch> divide(const Dual& dual, Index threads) {
  const Instance& graph = dual.graph;
  const Index worthwhile = graph.edgeCount() / (kLeastStretch + graph.colorCount);
  const Index count = threads == 1 ? 1 : std::clamp(worthwhile, 1, 8 * threads);
  std::vector<Stretch> stretches;
  Index tail = 0;
  for (Index part = 1; part <= count; ++part) {
    const Index first = tail;
    const std::int64_t lastEdge = std::int64_t{graph.edgeCount()} * part / count;
    tail = std::lower_bound(graph.firstOut.begin(), graph.firstOut.end(), lastEdge) - graph.firstOut.begin();
    stretches.push_back({first, tail, dual.bestGain});
  }
  return stretches;
}

// Returns A; +∞ if stopped.
double priceStretches(Dual& dual, double reach, Crew& crew, Stop stop) {
  const Buffer<Head> heads = vectorized([&](auto width) { return describeHeads<width()>(dual, reach); });
  std::vector<Stretch> stretches = divide(dual, crew.size());
  crew.forEach(static_cast<Index>(stretches.size()), [&](Index part) {
    vectorized([&](auto width) { computeGains<width()>(dual, heads.data(), stretches[part], stop); });
  });
  Index nearCount = 0;
  for (const Stretch& stretch : stretches) {
    if (stretch.nearEnd == kNone) return kInfinity;
    for (Index place = dual.graph.firstOut[stretch.firstTail]; place < stretch.nearEnd; ++place) {
      dual.nearEdges[nearCount++] = dual.nearEdges[place];
    }
    for (Index color = 0; color < dual.graph.colorCount; ++color) {
      dual.bestGain[color] = std::max(dual.bestGain[color], stretch.bestGain[color]);
    }
  }
  dual.nearEdges.resize(nearCount);
  double largestRowSum = 0;
  for (const Head& head : heads) largestRowSum = std::max(largestRowSum, head.rowSum);
  return dual.largestWeight + 2 * largestRowSum;
}

// What hangs below the root if colours may repeat. That is exact once only a tree is left, which prices can take long
// to prove. A sum of t non-negative terms, each rounded once, is off by less than (t + 1) · 2^-52 of itself. O(n + m).
double boundWithoutColors(const Instance& graph) {
  Buffer<double> below(graph.vertexCount());
  for (Index tail = graph.vertexCount() - 1; tail >= 0; --tail) {
    double total = 0;
    for (Index edge = graph.firstOut[tail]; edge < graph.firstOut[tail + 1]; ++edge) {
      total += std::max(graph.weight[edge] + below[graph.head[edge]], 0.0);
    }
    below[tail] = total * (1 + (graph.firstOut[tail + 1] - graph.firstOut[tail] + 1) * 0x1p-52);
  }
  return below[0];
}

}  // namespace

double priceEdges(Dual& dual, double reach, Crew& crew, Stop stop) {
  const Index colorCount = dual.graph.colorCount;
  dual.isPriced = false;
  if (dual.isInfeasible) return -kInfinity;
  dual.gain.resize(dual.graph.edgeCount());
  dual.nearEdges.resize(dual.graph.edgeCount());
  dual.bestGain.assign(colorCount, 0.0);
  for (Index color = 1; color < colorCount; ++color) {
    const double bestEstimate = dual.colorPrice[color] - reach;
    dual.bestGain[color] = dual.required[color] != 0 ? bestEstimate : std::max(bestEstimate, 0.0);
  }
  const double magnitude = priceStretches(dual, reach, crew, stop);
  if (!(magnitude < kInfinity)) return kInfinity;

  double total = 0;
  double absoluteTotal = 0;
  for (const double best : dual.bestGain) {
    total += best;
    absoluteTotal += std::abs(best);
  }
  dual.lag = 0;
  for (Index color = 1; color < colorCount; ++color) {
    dual.lag = std::max(dual.lag, dual.colorPrice[color] - dual.bestGain[color]);
  }
  const Index roundings = colorCount / kGroup + 7;
  dual.bound = total + 0x1p-52 * colorCount * (roundings * magnitude + absoluteTotal);
  dual.isPriced = true;
  return dual.graph.edgeCount() < 2 * colorCount ? std::min(dual.bound, boundWithoutColors(dual.graph)) : dual.bound;
}

}  // namespace fragtree
