#pragma once

// The trial values of the tail in hand, spread out by colour, so that the entries of a head find theirs in one step.
// Turning to another tail costs the length of both rows.

#include <algorithm>
#include <array>

#include "dual/prices.hpp"

namespace fragtree {

// Once in so many rounds, a colour may enter long rows whatever its price, so that no bottleneck stays hidden.
inline constexpr Index kTurns = 16;

template <int W>
class TailRow {
 public:
  using Lanes = Group<W>;

  TailRow(Prices& prices, Index colorCount, double step)
      : prices_(prices), trial_(colorCount + kBlock, kAbsent), step_(colorCount, 0.0), gate_(kGate * step) {}

  Index vertex() const { return vertex_; }
  // Whether it has taken on flows, which the pool has yet to learn of.
  bool isChanged() const { return isChanged_; }

  // kAbsent where the row has no entry.
  double trial(Index color) const { return trial_[color]; }
  const double* trials() const { return trial_.data(); }

  // These three need `prepareChange`. The step of a colour without an entry is that of a new one, and 0 at the root.
  double step(Index color) const { return trial_[color] > kAbsent ? step_[color] : newStep_; }
  const double* steps() const { return step_.data(); }
  double newStep() const { return newStep_; }

  // Whatever has changed must have been written back.
  void turnTo(Index vertex) {
    const Index* color = prices_.color.data();
    double* trial = trial_.data();
    const Row old = prices_.rows[vertex_];
    if (kColorsPerClear * static_cast<std::size_t>(old.size) > step_.size()) {
      for (std::size_t first = 0; first < step_.size(); first += kBlock) Block<W>::all(kAbsent).store(trial + first);
    } else {
      for (Index entry = old.begin; entry < old.end(); entry += kGroup) {
        for (Index lane = 0; lane < kGroup; ++lane) trial[color[entry + lane]] = kAbsent;
      }
    }
    vertex_ = vertex;
    isChanged_ = false;
    spread(prices_.trial.data(), trial);
    trial[0] = kAbsent;
  }

  void prepareChange() {
    if (std::exchange(isChanged_, true)) return;
    spread(prices_.step.data(), step_.data());
    newStep_ = vertex_ == 0
                   ? 0
                   : leastStep(prices_.rowStep[vertex_], prices_.rows[vertex_].size, static_cast<Index>(step_.size()));
  }

  // Adds to the trial value of a colour, which gets an entry if it has none and there is room. The pool may move.
  void add(Index color, double excess) {
    if (trial_[color] == kAbsent) {
      if (vertex_ == 0 || excess == 0 || !prices_.append(vertex_, color, newStep_)) return;
      trial_[color] = 0;
      step_[color] = newStep_;
    }
    trial_[color] += step_[color] * excess;
  }

  // Sets the trial values of a group of colours. Those without an entry must be given kAbsent.
  void set(const Index* color, const Lanes& values) {
    std::array<double, kGroup> lanes;
    values.store(lanes.data());
    double* trial = trial_.data();
    for (Index lane = 0; lane < kGroup; ++lane) trial[color[lane]] = lanes[lane];
  }

  // The price at a head above which its colour gets an entry here.
  double gate() const { return prices_.rows[vertex_].size > kShortRow ? gate_ : -1; }

  // Adds the excess of each entry of a head whose colour has no entry here, if its price passes the gate or it is its
  // `turn`, which may be kNone. Other flows come for free, which only loosens the bound.
  void addLacking(Index head, const double* excess, Index count, Index turn) {
    const Index begin = prices_.rows[head].begin;
    for (Index place = 0; place < count; ++place) {
      const Index color = prices_.color[begin + place];
      const int isLacking = static_cast<int>(trial_[color] == kAbsent) & static_cast<int>(excess[place] > 0);
      const int passes = static_cast<int>(prices_.anchor[begin + place] > gate());
      if ((isLacking & (passes | static_cast<int>((color & (kTurns - 1)) == turn))) != 0) add(color, excess[place]);
    }
  }

  // Calls `store(entry, trial values)` for each group of the row.
  template <class Store>
  void writeBack(Store store) {
    const Row row = prices_.rows[vertex_];
    const Index* color = prices_.color.data();
    double* trial = trial_.data();
    trial[0] = 0;
    for (Index entry = row.begin; entry < row.end(); entry += kGroup) store(entry, lookUp<W>(trial, color + entry));
    trial[0] = kAbsent;
  }

 private:
  static constexpr double kGate = 0.08;  // In steps.
  // Clearing all colours is this much faster per colour than clearing those of a row.
  static constexpr std::size_t kColorsPerClear = 2 * W;

  void spread(const double* values, double* byColor) const {
    const Row row = prices_.rows[vertex_];
    const Index* color = prices_.color.data();
    for (Index entry = row.begin; entry < row.end(); entry += kGroup) {
      for (Index lane = 0; lane < kGroup; ++lane) byColor[color[entry + lane]] = values[entry + lane];
    }
  }

  Prices& prices_;
  Buffer<double> trial_;
  Buffer<double> step_;
  double gate_;
  double newStep_ = 0;
  Index vertex_ = 0;
  bool isChanged_ = false;
};

}  // namespace fragtree
