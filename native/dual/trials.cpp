// Computes the steps and the trial values of a dual from its anchors, shares and flows. O(entries + flows).

#include <algorithm>
#include <cmath>

#include "dual/dual.hpp"
#include "dual/tail_row.hpp"
#include "support/dispatch.hpp"

namespace fragtree {
namespace {

constexpr double kStepPerPrice = 3;
constexpr double kMostSteps = 60;
constexpr double kUsualShare = 0.3;
constexpr double kLeastCaution = 0.03;
constexpr double kCautionKept = 0.45;

// A vertex with a small share has small excesses, which would take long to move its prices. So its step is larger, by
// the power 3/4 of the ratio; square roots round alike everywhere.
void resetRowSteps(Dual& dual) {
  dual.caution = kLeastCaution + kCautionKept * (dual.caution - kLeastCaution);
  const double caution = dual.caution;
  const double step = dual.step;
  dual.prices.rowStep = vertexShares(dual);
  for (double& value : dual.prices.rowStep) {
    const double root = std::sqrt((kUsualShare + caution) / (std::min(value, 1.0) + caution));
    value = step * (root * std::sqrt(root));
  }
}

// A price's step grows with the price: the few large ones have far to go, and the many small ones must not swing.
template <int W>
inline void resetSteps(Dual& dual) {
  using Lanes = Group<W>;
  const Lanes mostStep = Lanes::all(kMostSteps * dual.step);
  const double* anchor = dual.prices.anchor.data();
  double* trial = dual.prices.trial.data();
  double* step = dual.prices.step.data();
  for (Index vertex = 1; vertex < dual.graph.vertexCount(); ++vertex) {
    const Row row = dual.prices.rows[vertex];
    if (row.size == 0) continue;
    const double rowStep = dual.prices.rowStep[vertex];
    const Lanes stepPerPrice = Lanes::all(kStepPerPrice * rowStep / dual.unit);
    const Lanes least = Lanes::all(leastStep(rowStep, row.size, dual.graph.colorCount));
    for (Index entry = row.begin; entry < row.end(); entry += kGroup) {
      const Lanes price = Lanes::load(anchor + entry);
      price.store(trial + entry);
      smaller(least + stepPerPrice * price, mostStep).store(step + entry);
    }
  }
}

template <int W>
inline void bookFlows(Dual& dual, const WorkingEdge& edge, TailRow<W>& tail) {
  using Lanes = Group<W>;
  Prices& prices = dual.prices;
  const Row head = prices.rows[edge.head];
  const Index count = std::min(head.size, edge.flowCount);
  const double* flows = dual.flow.data() + edge.firstFlow;
  const Index* color = prices.color.data() + head.begin;
  const double* step = prices.step.data() + head.begin;
  double* trial = prices.trial.data() + head.begin;
  const double* tailTrials = tail.trials();
  const double* tailSteps = tail.steps();
  Lanes unbooked = Lanes::all(0);
  for (Index place = 0; place < count; place += kGroup) {
    const Lanes flow = Lanes::load(flows + place);
    (Lanes::load(trial + place) - Lanes::load(step + place) * flow).store(trial + place);
    const Lanes tailTrial = lookUp<W>(tailTrials, color + place);
    unbooked = unbooked + ifAbove(tailTrial, Lanes::all(kAbsent), Lanes::all(0), flow);
    tail.set(color + place, tailTrial + lookUp<W>(tailSteps, color + place) * flow);
  }
  if (edge.tail != 0 && unbooked.sum() != 0) tail.addLacking(edge.head, flows, count, dual.turn);
}

template <int W>
inline void reset(Dual& dual) {
  dual.turn = (dual.turn + 1) % kTurns;
  resetRowSteps(dual);
  resetSteps<W>(dual);
  dual.trialColorPrice.resize(dual.colorPrice.size());
  for (Index color = 0; color < dual.graph.colorCount; ++color) {
    dual.trialColorPrice[color] = dual.colorPrice[color] - dual.step;
  }
  TailRow<W> tail(dual.prices, dual.graph.colorCount, dual.step);
  const auto leave = [&] {
    tail.writeBack([&](Index entry, const Group<W>& trial) { trial.store(&dual.prices.trial[entry]); });
  };
  for (const WorkingEdge& edge : dual.working) {
    if (edge.share == 0) continue;
    if (edge.tail != tail.vertex()) {
      leave();
      tail.turnTo(edge.tail);
    }
    tail.prepareChange();
    bookFlows(dual, edge, tail);
    const Index color = dual.graph.color[edge.head];
    tail.add(color, edge.share);
    dual.trialColorPrice[color] += dual.step * edge.share;
  }
  leave();
}

}  // namespace

void resetTrials(Dual& dual) {
  vectorized([&](auto width) { reset<width()>(dual); });
}

}  // namespace fragtree
