// Chooses the prices, by the method of multipliers on the flow form of the cut LP: each edge has a share x, each colour
// takes shares of at most 1 in all, and the tail of an edge into colour i draws x units of flow i from the root through
// edges that each carry at most their share of it. The prices are the multipliers of flow conservation.
//
// A sweep gives each working edge in turn its best share and flows against the trial prices, which react at once, and
// then moves the anchors. Shares are exactly 0 on all but a few edges per colour, so only those hold flows.
// A visit to an edge costs O(the head's row), and turning to its tail O(the tail's row).

#include <algorithm>

#include "dual/dual.hpp"
#include "dual/tail_row.hpp"
#include "support/block.hpp"
#include "support/dispatch.hpp"

namespace fragtree {
namespace {

// Among fewer working edges, rest saves little, and prices overshoot while an edge that they call for is resting.
constexpr std::size_t kEdgesPerColorForRest = 3;
// Counted work, in entries of a row: what a visit to an edge or a tail costs besides, and how often an edge with a
// share reads them.
constexpr Index kWorkPerVisit = 36;
constexpr Index kPassesWithShare = 3;
// Looking for the colours whose turn it is takes a pass of its own, which only one of so many sweeps makes.
constexpr Index kSweepsPerTurn = 4;

template <int W>
class Sweeper {
 public:
  explicit Sweeper(Dual& dual)
      : dual_(dual),
        prices_(dual.prices),
        tail_(dual.prices, dual.graph.colorCount, dual.step),
        notes_(padded(dual.graph.colorCount) / kGroup),
        change_(padded(dual.graph.colorCount)),
        rest_(dual.working.size()),
        due_(dual.working.size()),
        isMoved_(dual.graph.vertexCount(), 0),
        heads_(dual.graph.vertexCount()) {
    std::transform(dual.working.begin(), dual.working.end(), rest_.begin(),
                   [](const WorkingEdge& edge) { return edge.rest; });
  }

  void sweep() {
    const bool allowsRest = dual_.working.size() > kEdgesPerColorForRest * dual_.graph.colorCount;
    const Index number = allowsRest ? dual_.sweeps : 0;
    dual_.sweeps = (dual_.sweeps + 1) & 0xff;
    turn_ = dual_.sweeps % kSweepsPerTurn == 0 ? dual_.turn : kNone;
    for (const Index place : dueEdges(number)) {
      visit(dual_.working[place]);
      rest_[place] = static_cast<std::uint8_t>(dual_.working[place].rest);
    }
    leaveTail();
    tail_.turnTo(0);
    moveAnchors();
    ++dual_.sweepsSincePacking;
    dual_.work += static_cast<double>(std::exchange(work_, 0) + dual_.working.size());
  }

 private:
  using Lanes = Group<W>;

  // What a visit knows of a group of the head's entries.
  struct Notes {
    double pull[kGroup];
    double stiffness[kGroup];
    double tailTrial[kGroup];
    double tailStep[kGroup];
  };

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

  double positive(double value) const { return value > zero_ ? value : zero_; }

  // A colour may stay empty, so its price stops at 0, unless a branch requires it.
  double goingRate(Index color) const {
    const double trial = dual_.trialColorPrice[color];
    return dual_.required[color] != 0 ? trial : positive(trial);
  }

  // Listed without a branch, which no processor could predict.
  std::span<const Index> dueEdges(Index number) {
    const std::uint8_t* rest = rest_.data();
    Index* end = due_.data();
    for (Index place = 0, count = static_cast<Index>(rest_.size()); place < count; ++place) {
      *end = place;
      end += (rest[place] & number) == 0 ? 1 : 0;
    }
    return {due_.data(), end};
  }

  void visit(WorkingEdge& edge) {
    if (edge.tail != tail_.vertex()) {
      leaveTail();
      tail_.turnTo(edge.tail);
      work_ += kWorkPerVisit + prices_.rows[edge.tail].size;
    }
    const Index color = dual_.graph.color[edge.head];
    const Row head = prices_.rows[edge.head];
    const double surplus = edge.weight - positive(tail_.trial(color)) - goingRate(color);
    if (edge.share == 0) {
      work_ += kWorkPerVisit + head.size;
      const double gain = surplus + totalRise(head);
      edge.rest = restFor(dual_, -gain);
      if (!(gain > 0)) return;
    }
    if (edge.flowCount < head.size && !widenFlows(edge, head.capacity)) return;
    work_ += kPassesWithShare * (kWorkPerVisit + head.size);
    tail_.prepareChange();
    const double share = bestShare(edge, head, color, surplus);
    carry(edge, head, share);
    tail_.add(color, share - edge.share);
    dual_.trialColorPrice[color] += dual_.step * (share - edge.share);
    edge.share = share;
    heads_[headCount_] = edge.head;
    headCount_ += 1 - std::exchange(isMoved_[edge.head], 1);
  }

  double totalRise(Row head) const {
    const Lanes zero = Lanes::all(zero_);
    const Index* color = prices_.color.data();
    const double* trial = prices_.trial.data();
    Lanes rises = zero;
    for (Index entry = head.begin; entry < head.end(); entry += kGroup) {
      rises = rises + larger(Lanes::load(trial + entry) - larger(lookUp<W>(tail_.trials(), color + entry), zero), zero);
    }
    return rises.sum();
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

  // Notes i would like to carry pull_i / stiffness_i, and pays the edge for what its share x cuts off. The best x has
  // surplus − own stiffness · (x − old share) + Σ max(0, pull_i − stiffness_i · x) = 0. Newton's method gets close in
  // two steps; with only one, the sweeps oscillate.
  double bestShare(const WorkingEdge& edge, Row head, Index ownColor, double surplus) {
    const Lanes zero = Lanes::all(zero_);
    const Lanes newStep = Lanes::all(tail_.newStep());
    const double oldShare = edge.share;
    const double* flow = dual_.flow.data() + edge.firstFlow;
    const Index* color = prices_.color.data() + head.begin;
    const double* trial = prices_.trial.data() + head.begin;
    const double* step = prices_.step.data() + head.begin;
    const double* tailTrials = tail_.trials();
    const double* tailSteps = tail_.steps();
    Notes* const lanes = notes_.data();
    Payers payers;
    Notes* group = lanes;
    for (Index place = 0; place < head.size; place += kGroup, ++group) {
      const Lanes tailTrial = lookUp<W>(tailTrials, color + place);
      const Lanes tailStep = ifAbove(tailTrial, Lanes::all(kAbsent), lookUp<W>(tailSteps, color + place), newStep);
      const Lanes stiffness = tailStep + Lanes::load(step + place);
      const Lanes rise = larger(Lanes::load(trial + place), zero) - larger(tailTrial, zero);
      const Lanes pull = rise + stiffness * Lanes::load(flow + place);
      tailTrial.store(group->tailTrial);
      tailStep.store(group->tailStep);
      stiffness.store(group->stiffness);
      pull.store(group->pull);
      payers.add(pull, stiffness, oldShare);
    }
    const double ownStiffness = tail_.step(ownColor) + dual_.step;
    const double ownPull = surplus + ownStiffness * edge.share;
    const double guess = positive(ownPull + payers.pull.sum()) / (ownStiffness + payers.stiffness.sum());
    if (head.size == 0) return guess;
    payers = {};
    for (const Notes* each = lanes; each != group; ++each) {
      payers.add(Lanes::load(each->pull), Lanes::load(each->stiffness), guess);
    }
    return positive(ownPull + payers.pull.sum()) / (ownStiffness + payers.stiffness.sum());
  }

  // Gives each lane the flow that it pulls for as far as the share allows, and lets the trial prices react.
  void carry(const WorkingEdge& edge, Row head, double share) {
    const Lanes zero = Lanes::all(zero_);
    double* flow = dual_.flow.data() + edge.firstFlow;
    const Index* color = prices_.color.data() + head.begin;
    double* trial = prices_.trial.data() + head.begin;
    const double* step = prices_.step.data() + head.begin;
    double* change = change_.data();
    const Notes* group = notes_.data();
    const double* anchor = prices_.anchor.data() + head.begin;
    const Lanes gate = Lanes::all(turn_ == kNone ? tail_.gate() : -1);
    Lanes unbooked = zero;
    for (Index place = 0; place < head.size; place += kGroup, ++group) {
      const Lanes wanted = Lanes::load(group->pull) / Lanes::load(group->stiffness);
      const Lanes next = smaller(larger(wanted, zero), Lanes::all(share));
      const Lanes more = next - Lanes::load(flow + place);
      next.store(flow + place);
      more.store(change + place);
      (Lanes::load(trial + place) - Lanes::load(step + place) * more).store(trial + place);
      const Lanes tailTrial = Lanes::load(group->tailTrial);
      const Lanes passing = ifAbove(Lanes::load(anchor + place), gate, more, zero);
      unbooked = larger(unbooked, ifAbove(tailTrial, Lanes::all(kAbsent), zero, passing));
      tail_.set(color + place, tailTrial + Lanes::load(group->tailStep) * more);
    }
    if (edge.tail != 0 && unbooked.sum() != 0) tail_.addLacking(edge.head, change, head.size, turn_);
  }

  // Moves a group of anchors to their trial values, which keep their excess.
  auto anchorMover() {
    return [price = prices_.anchor.data(), trial = prices_.trial.data(), zero = Lanes::all(zero_)](Index entry,
                                                                                                   const Lanes& value) {
      const Lanes excess = value - Lanes::load(price + entry);
      const Lanes anchor = larger(value, zero);
      anchor.store(price + entry);
      (anchor + excess).store(trial + entry);
    };
  }

  // No later edge of the sweep touches the tail, so its anchors can move at once.
  void leaveTail() {
    if (!tail_.isChanged()) return;
    tail_.writeBack(anchorMover());
    isMoved_[tail_.vertex()] = 0;
  }

  void moveAnchors() {
    const auto move = anchorMover();
    for (const Index vertex : std::span(heads_.data(), std::exchange(headCount_, 0))) {
      const Row row = prices_.rows[vertex];
      const Index end = row.begin + row.size * std::exchange(isMoved_[vertex], 0);
      for (Index entry = row.begin; entry < end; entry += kGroup) move(entry, Lanes::load(&prices_.trial[entry]));
    }
    for (Index color = 1; color < dual_.graph.colorCount; ++color) {
      const double excess = dual_.trialColorPrice[color] - dual_.colorPrice[color];
      dual_.colorPrice[color] = goingRate(color);
      dual_.trialColorPrice[color] = dual_.colorPrice[color] + excess;
    }
  }

  Dual& dual_;
  Prices& prices_;
  TailRow<W> tail_;
  Buffer<Notes> notes_;
  Buffer<double> change_;      // Of the flows of the edge in hand.
  Buffer<std::uint8_t> rest_;  // Of the working edges, packed for a quick look.
  Buffer<Index> due_;
  Buffer<std::uint8_t> isMoved_;
  Buffer<Index> heads_;  // Those that this sweep has moved.
  Index headCount_ = 0;
  Index turn_ = kNone;
  std::size_t work_ = 0;
  // Not a constant, with which compilers would take a maximum by two instructions.
  const double zero_ = dual_.step * 0;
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
