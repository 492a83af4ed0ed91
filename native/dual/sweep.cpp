// Chooses the prices, by the method of multipliers on the flow form of the cut LP: each edge has a share x, each colour
// takes shares of at most 1 in all, and the tail of an edge into colour i draws x units of flow i from the root through
// edges that each carry at most their share of it. The prices are the multipliers of flow conservation.
//
// A sweep gives each working edge in turn its best share and flows against the trial prices, which react at once, and
// then moves the anchors. Shares are exactly 0 on all but a few edges per colour, so only those hold flows.
// A visit to an edge costs O(the head's row), and turning to its tail O(the tail's row).

#include <algorithm>
#include <array>

#include "dual/dual.hpp"
#include "support/block.hpp"
#include "support/dispatch.hpp"

namespace fragtree {
namespace {

// Among fewer working edges, rest saves little, and prices overshoot while an edge that they call for is resting.
constexpr std::size_t kEdgesPerColorForRest = 4;
// Counted work, in entries of a row: what a visit to an edge costs besides, and how often one with a share reads them.
constexpr Index kWorkPerVisit = 12;
constexpr Index kPassesWithShare = 3;

template <int W>
class Sweeper {
 public:
  explicit Sweeper(Dual& dual)
      : dual_(dual),
        prices_(dual.prices),
        tail_(dual.prices, dual.graph.colorCount, dual.step),
        pull_(padded(dual.graph.colorCount)),
        tailTrial_(pull_.size()),
        tailStep_(pull_.size()),
        stiffness_(pull_.size()),
        isMoved_(dual.graph.vertexCount(), 0) {}

  void sweep() {
    const bool allowsRest = dual_.working.size() > kEdgesPerColorForRest * dual_.graph.colorCount;
    const Index number = allowsRest ? dual_.sweeps : 0;
    dual_.sweeps = (dual_.sweeps + 1) & 0xff;
    for (WorkingEdge& edge : dual_.working) {
      if ((edge.rest & number) == 0) visit(edge);
    }
    moveAnchors();
    ++dual_.sweepsSincePacking;
    dual_.work += static_cast<double>(std::exchange(work_, 0) + dual_.working.size());
  }

 private:
  using Lanes = Group<W>;

  // The lanes that want more flow than some share: their total pull and stiffness.
  struct Payers {
    Lanes pull = Lanes::all(0);
    Lanes stiffness = Lanes::all(0);

    void add(const Lanes& lanePull, const Lanes& laneStiffness, double share) {
      const Lanes level = laneStiffness * Lanes::all(share);
      pull = pull + ifAbove(lanePull, level, lanePull, Lanes::all(0));
      stiffness = stiffness + ifAbove(lanePull, level, laneStiffness, Lanes::all(0));
    }
  };

  // In a vector register, since compilers turn the scalar form into a branch that nothing predicts.
  static double positive(double value) {
    using Pair = Block<std::min(W, 2), 2>;
    std::array<double, 2> lanes;
    larger(Pair::gather([&](int /*lane*/) { return value; }), Pair::all(0)).store(lanes.data());
    return lanes[0];
  }

  // A colour may stay empty, so its price stops at 0, unless a branch requires it.
  double goingRate(Index color) const {
    const double trial = dual_.trialColorPrice[color];
    return dual_.required[color] != 0 ? trial : positive(trial);
  }

  // The tail's values for the colours of a group of the head's entries.
  Lanes atTail(const Buffer<double>& values, Index entry) const {
    return Lanes::gather([&](int lane) { return values[tail_[prices_.color[entry + lane]]]; });
  }

  Lanes rise(const Lanes& tailTrial, Index entry) const {
    return larger(Lanes::load(&prices_.trial[entry]), Lanes::all(0)) - larger(tailTrial, Lanes::all(0));
  }

  void visit(WorkingEdge& edge) {
    tail_.turnTo(edge.tail);
    const Index color = dual_.graph.color[edge.head];
    const Row head = prices_.rows[edge.head];
    const double surplus = edge.weight - positive(prices_.trial[tail_[color]]) - goingRate(color);
    if (edge.share == 0) {
      work_ += kWorkPerVisit + head.size;
      Lanes rises = Lanes::all(0);
      for (Index entry = head.begin; entry < head.end(); entry += kGroup) {
        rises = rises + larger(rise(atTail(prices_.trial, entry), entry), Lanes::all(0));
      }
      const double gain = surplus + rises.sum();
      edge.rest = restFor(dual_, -gain);
      if (!(gain > 0)) return;
    }
    if (edge.flowCount < head.size && !widenFlows(edge, head.capacity)) return;
    work_ += kPassesWithShare * (kWorkPerVisit + head.size);
    carry(edge, head, bestShare(edge, head, surplus));
  }

  bool widenFlows(WorkingEdge& edge, Index count) {
    const Index first = static_cast<Index>(dual_.flow.size());
    if (first + count > kMostEntries) return false;
    dual_.flow.resize(first + count, 0.0);
    std::copy_n(dual_.flow.begin() + edge.firstFlow, edge.flowCount, dual_.flow.begin() + first);
    edge.firstFlow = first;
    edge.flowCount = count;
    return true;
  }

  // Lane i would like to carry pull_i / stiffness_i, and pays the edge for what its share x cuts off. The best x has
  // surplus − own stiffness · (x − old share) + Σ max(0, pull_i − stiffness_i · x) = 0. Newton's method gets close in
  // two steps; with only one, the sweeps oscillate.
  double bestShare(const WorkingEdge& edge, Row head, double surplus) {
    const double* flow = dual_.flow.data() + edge.firstFlow;
    Payers payers;
    for (Index place = 0; place < head.size; place += kGroup) {
      const Lanes tailStep = atTail(prices_.step, head.begin + place);
      const Lanes stiffness = tailStep + Lanes::load(&prices_.step[head.begin + place]);
      const Lanes tailTrial = atTail(prices_.trial, head.begin + place);
      const Lanes pull = rise(tailTrial, head.begin + place) + stiffness * Lanes::load(flow + place);
      tailTrial.store(&tailTrial_[place]);
      tailStep.store(&tailStep_[place]);
      stiffness.store(&stiffness_[place]);
      pull.store(&pull_[place]);
      payers.add(pull, stiffness, edge.share);
    }
    const double ownStiffness = prices_.step[tail_[dual_.graph.color[edge.head]]] + dual_.step;
    const double ownPull = surplus + ownStiffness * edge.share;
    const double guess = positive(ownPull + payers.pull.sum()) / (ownStiffness + payers.stiffness.sum());
    if (head.size == 0) return guess;
    payers = {};
    for (Index place = 0; place < head.size; place += kGroup) {
      payers.add(Lanes::load(&pull_[place]), Lanes::load(&stiffness_[place]), guess);
    }
    return positive(ownPull + payers.pull.sum()) / (ownStiffness + payers.stiffness.sum());
  }

  // Sets an edge's share, gives each lane the flow that it pulls for as far as the share allows, and lets the trial
  // prices react.
  void carry(WorkingEdge& edge, Row head, double share) {
    double* flow = dual_.flow.data() + edge.firstFlow;
    double* trial = prices_.trial.data();
    const Index* color = prices_.color.data() + head.begin;
    const Index* atTail = tail_.entries();
    double* change = pull_.data();
    Lanes unbooked = Lanes::all(0);
    for (Index place = 0; place < head.size; place += kGroup) {
      const Index entry = head.begin + place;
      const Lanes wanted = Lanes::load(&pull_[place]) / Lanes::load(&stiffness_[place]);
      const Lanes next = smaller(larger(wanted, Lanes::all(0)), Lanes::all(share));
      const Lanes more = next - Lanes::load(flow + place);
      next.store(flow + place);
      more.store(change + place);
      (Lanes::load(trial + entry) - Lanes::load(&prices_.step[entry]) * more).store(trial + entry);
      const Lanes tailTrial = Lanes::load(&tailTrial_[place]);
      unbooked = unbooked + ifAbove(tailTrial, Lanes::all(kAbsent), Lanes::all(0), more);
      std::array<double, kGroup> reacted;
      (tailTrial + Lanes::load(&tailStep_[place]) * more).store(reacted.data());
      // What the tail has no entry for goes to the blank entry 1, so that reading entry 0 never waits for a store.
      for (Index lane = 0; lane < kGroup; ++lane) trial[std::max(atTail[color[place + lane]], 1)] = reacted[lane];
    }
    if (edge.tail != 0 && unbooked.sum() != 0) {
      for (Index place = 0; place < head.size; ++place) {
        const Index lacking = prices_.color[head.begin + place];
        if (tail_[lacking] == 0) tail_.add(lacking, change[place]);
      }
    }
    const Index ownColor = dual_.graph.color[edge.head];
    tail_.add(ownColor, share - edge.share);
    dual_.trialColorPrice[ownColor] += dual_.step * (share - edge.share);
    edge.share = share;
    isMoved_[edge.tail] = isMoved_[edge.head] = 1;
  }

  void moveAnchors() {
    double* price = prices_.anchor.data();
    double* trial = prices_.trial.data();
    for (Index vertex = 1; vertex < dual_.graph.vertexCount(); ++vertex) {
      if (isMoved_[vertex] == 0) continue;
      isMoved_[vertex] = 0;
      const Row row = prices_.rows[vertex];
      for (Index entry = row.begin; entry < row.end(); entry += kGroup) {
        const Lanes excess = Lanes::load(trial + entry) - Lanes::load(price + entry);
        const Lanes anchor = larger(Lanes::load(trial + entry), Lanes::all(0));
        anchor.store(price + entry);
        (anchor + excess).store(trial + entry);
      }
    }
    for (Index color = 1; color < dual_.graph.colorCount; ++color) {
      const double excess = dual_.trialColorPrice[color] - dual_.colorPrice[color];
      dual_.colorPrice[color] = goingRate(color);
      dual_.trialColorPrice[color] = dual_.colorPrice[color] + excess;
    }
  }

  Dual& dual_;
  Prices& prices_;
  RowIndex tail_;
  // Per entry of the head of the edge in hand.
  Buffer<double> pull_;
  Buffer<double> tailTrial_;
  Buffer<double> tailStep_;
  Buffer<double> stiffness_;
  Buffer<std::uint8_t> isMoved_;
  std::size_t work_ = 0;
};

}  // namespace

void sweep(Dual& dual, int count, Stop stop) {
  dual.work = 0;
  vectorized([&](auto width) {
    Sweeper<width()> sweeper(dual);
    for (int done = 0; done < count && !stop.reached(); ++done) sweeper.sweep();
  });
}

}  // namespace fragtree
