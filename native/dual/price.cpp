// Evaluates the bound of dual.hpp, in O(the head's row) per edge; most edges are so far off that O(1) does.
//
// Rounding. The prices are doubles, and the proof takes them as exact. With u = 2^-53, let A be the largest |weight|
// plus twice the largest row sum; no partial result of a gain exceeds it. A gain adds up non-negative terms along
// k/4 + 3 additions, and has three other operations, so it is off by less than (k/4 + 7)·u·A. A tree has
// fewer than k edges. Adding the k best gains costs at most k·u·Σ|best gain|. The margin is twice the sum of these,
// which also covers second-order terms and its own rounding. Sums and differences lose nothing to underflow.

#include <algorithm>
#include <cmath>

#include "dual/dual.hpp"
#include "support/block.hpp"
#include "support/dispatch.hpp"

namespace fragtree {
namespace {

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

// Fills in the gains, raises the best gains, and returns A; +∞ if stopped.
template <int W>
double computeGains(Dual& dual, double reach, Stop& stop) {
  const Instance& graph = dual.graph;
  struct Head {
    double rowSum;  // The rise from the root, which no other rise into the vertex exceeds.
    double near;    // An estimate up to this is good enough.
  };
  Buffer<Head> heads(graph.vertexCount());
  const Prices& prices = dual.prices;
  Buffer<double> tailPrice(graph.colorCount, 0.0);
  double largestRowSum = 0;
  for (Index vertex = 0; vertex < graph.vertexCount(); ++vertex) {
    const double rowSum = totalRise<W>(prices, tailPrice.data(), prices.rows[vertex]);
    heads[vertex] = {rowSum, dual.colorPrice[graph.color[vertex]] - reach};
    largestRowSum = std::max(largestRowSum, rowSum);
  }

  double* gain = dual.gain.data();
  Index* nearEdges = dual.nearEdges.data();
  Index nearCount = 0;
  for (Index tail = 0; tail < graph.vertexCount(); ++tail) {
    const Row row = prices.rows[tail];
    for (Index entry = row.begin; entry < row.end(); ++entry) tailPrice[prices.color[entry]] = prices.anchor[entry];
    const Index begin = graph.firstOut[tail];
    const Index end = graph.firstOut[tail + 1];
    Index suspects = nearCount;
    for (Index edge = begin; edge < end; ++edge) {
      const Index head = graph.head[edge];
      const double estimate = graph.weight[edge] - tailPrice[graph.color[head]] + heads[head].rowSum;
      gain[edge] = estimate;
      nearEdges[suspects] = edge;
      suspects += estimate > heads[head].near ? 1 : 0;
    }
    for (const Index edge : std::span(nearEdges + nearCount, nearEdges + suspects)) {
      const Index head = graph.head[edge];
      const Index color = graph.color[head];
      const double exact =
          graph.weight[edge] - tailPrice[color] + totalRise<W>(prices, tailPrice.data(), prices.rows[head]);
      gain[edge] = exact;
      dual.bestGain[color] = std::max(dual.bestGain[color], exact);
      nearEdges[nearCount] = edge;
      nearCount += exact > heads[head].near ? 1 : 0;
    }
    for (Index entry = row.begin; entry < row.end(); ++entry) tailPrice[prices.color[entry]] = 0;
    if (stop.reachedAfter(end - begin)) return kInfinity;
  }
  dual.nearEdges.resize(nearCount);
  return dual.largestWeight + 2 * largestRowSum;
}

}  // namespace

double priceEdges(Dual& dual, double reach, Stop stop) {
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
  const double magnitude = vectorized([&](auto width) { return computeGains<width()>(dual, reach, stop); });
  if (!(magnitude < kInfinity)) return kInfinity;

  double total = 0;
  double absoluteTotal = 0;
  for (const double best : dual.bestGain) {
    total += best;
    absoluteTotal += std::abs(best);
  }
  const Index roundings = colorCount / kGroup + 7;
  dual.bound = total + 0x1p-52 * colorCount * (roundings * magnitude + absoluteTotal);
  dual.isPriced = true;
  return dual.bound;
}

}  // namespace fragtree
