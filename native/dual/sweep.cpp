// Chooses the prices, by the method of multipliers on the flow form of the cut LP: each edge has a share x, each colour
// takes shares of at most 1 in all, and the tail of an edge into colour i draws x units of flow i from the root through
// edges that each carry at most their share of it. The prices are the multipliers of flow conservation.
//
// A sweep gives each working edge in turn its best share and flows against the trial prices, which react at once, and
// then moves the anchors. Shares are exactly 0 on all but a few edges per colour, so only those hold flows.
// O(k) per working edge.

#include <algorithm>

#include "dual/dual.hpp"
#include "support/block.hpp"
#include "support/dispatch.hpp"

namespace fragtree {
namespace {

Index takeFlowRow(Dual& dual) {
  if (dual.freeFlowRows.empty()) {
    if (dual.flow.size() + dual.lanes > kMostTableEntries) return kNone;
    dual.flow.resize(dual.flow.size() + dual.lanes, 0.0);
    return static_cast<Index>(dual.flow.size() / dual.lanes) - 1;
  }
  const Index row = dual.freeFlowRows.back();
  dual.freeFlowRows.pop_back();
  return row;
}

// A colour may stay empty, so its price stops at 0, unless a branch requires it.
double goingRate(const Dual& dual, Index color) {
  return dual.required[color] != 0 ? dual.trialColorPrice[color] : std::max(dual.trialColorPrice[color], 0.0);
}

// The lanes that pull harder than some level: their total pull, and how many they are.
template <int W>
struct Payers {
  Block<W> pull = Block<W>::all(0);
  Block<W> count = Block<W>::all(0);

  void add(const Block<W>& lanes, double level) {
    pull = pull + ifAbove(lanes, Block<W>::all(level), lanes, Block<W>::all(0));
    count = count + ifAbove(lanes, Block<W>::all(level), Block<W>::all(1), Block<W>::all(0));
  }
};

// Sets an edge's share, gives each lane the flow that it pulls for as far as the share allows, and lets the trial
// prices react.
template <int W>
void carry(Dual& dual, WorkingEdge& edge, double share, const double* pull, double tailStep) {
  using Lanes = Block<W>;
  const Index color = dual.graph.color[edge.head];
  const LaneRange range = dual.range[edge.head];
  const double step = dual.step;
  const Lanes softness = Lanes::all(1 / (tailStep + step));
  double* tail = dual.row(dual.trialPrice, edge.tail);
  double* head = dual.row(dual.trialPrice, edge.head);
  double* flow = dual.row(dual.flow, edge.flowRow);
  for (Index lane = range.begin; lane < range.end; lane += kBlock) {
    const Lanes next = smaller(larger(Lanes::load(pull + lane) * softness, Lanes::all(0)), Lanes::all(share));
    const Lanes change = next - Lanes::load(flow + lane);
    next.store(flow + lane);
    (Lanes::load(tail + lane) + Lanes::all(tailStep) * change).store(tail + lane);
    (Lanes::load(head + lane) - Lanes::all(step) * change).store(head + lane);
  }
  dual.range[edge.tail].include(range);
  dual.range[edge.tail].include(color);
  tail[color] += tailStep * (share - edge.share);
  dual.trialColorPrice[color] += step * (share - edge.share);
  edge.share = share;
  if (share == 0) dual.freeFlowRows.push_back(std::exchange(edge.flowRow, kNone));
}

// Lane i would like to carry pull_i / stiffness, and pays the edge for what its share cuts off. The best share is
// level / stiffness, where level = surplus + Σ max(0, pull_i − level). Newton's method gets close in two steps; with
// only one, the sweeps oscillate.
template <int W>
void updateEdge(Dual& dual, WorkingEdge& edge, const double* noFlow, double* pull) {
  using Lanes = Block<W>;
  const Index color = dual.graph.color[edge.head];
  const LaneRange range = dual.range[edge.head];
  const double* tail = dual.row(dual.trialPrice, edge.tail);
  const double* head = dual.row(dual.trialPrice, edge.head);
  const double* flow = edge.flowRow == kNone ? noFlow : dual.row(dual.flow, edge.flowRow);
  const double tailStep = edge.tail == 0 ? 0 : dual.step;
  const double stiffness = tailStep + dual.step;
  const double oldLevel = stiffness * edge.share;
  const double surplus = edge.weight - std::max(tail[color], 0.0) - goingRate(dual, color) + oldLevel;

  Payers<W> payers;
  for (Index lane = range.begin; lane < range.end; lane += kBlock) {
    const Lanes rise =
        larger(Lanes::load(head + lane), Lanes::all(0)) - larger(Lanes::load(tail + lane), Lanes::all(0));
    const Lanes wish = rise + Lanes::all(stiffness) * Lanes::load(flow + lane);
    wish.store(pull + lane);
    payers.add(wish, oldLevel);
  }
  double level = std::max(surplus + payers.pull.sum(), 0.0);
  if (edge.flowRow == kNone) {
    if (!(level > 0)) return;
    edge.flowRow = takeFlowRow(dual);
    if (edge.flowRow == kNone) return;
  }
  if (range.begin < range.end) {
    level /= 1 + payers.count.sum();
    payers = {};
    for (Index lane = range.begin; lane < range.end; lane += kBlock) payers.add(Lanes::load(pull + lane), level);
    level = std::max(surplus + payers.pull.sum(), 0.0) / (1 + payers.count.sum());
  }
  carry<W>(dual, edge, level / stiffness, pull, tailStep);
}

template <int W>
void moveAnchors(Dual& dual) {
  using Lanes = Block<W>;
  for (const Index vertex : dual.workingVertices) {
    double* price = dual.row(dual.price, vertex);
    double* trial = dual.row(dual.trialPrice, vertex);
    for (auto [lane, end] = dual.range[vertex]; lane < end; lane += kBlock) {
      const Lanes excess = Lanes::load(trial + lane) - Lanes::load(price + lane);
      const Lanes anchor = larger(Lanes::load(trial + lane), Lanes::all(0));
      anchor.store(price + lane);
      (anchor + excess).store(trial + lane);
    }
  }
  for (Index color = 1; color < dual.graph.colorCount; ++color) {
    const double excess = dual.trialColorPrice[color] - dual.colorPrice[color];
    dual.colorPrice[color] = goingRate(dual, color);
    dual.trialColorPrice[color] = dual.colorPrice[color] + excess;
  }
}

}  // namespace

void sweep(Dual& dual, int count, Stop stop) {
  const Buffer<double> noFlow(dual.lanes, 0.0);
  Buffer<double> pull(dual.lanes);
  vectorized([&](auto width) {
    for (int done = 0; done < count && !stop.reached(); ++done) {
      for (WorkingEdge& edge : dual.working) updateEdge<width()>(dual, edge, noFlow.data(), pull.data());
      moveAnchors<width()>(dual);
    }
  });
}

}  // namespace fragtree
