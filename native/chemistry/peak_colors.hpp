#pragma once

#include <algorithm>
#include <span>

#include "chemistry/fragment_scores.hpp"

namespace fragtree::chemistry {

// Which peaks share a colour: those that stand for one measured peak, at different charges.
class PeakColors {
 public:
  // Throws std::invalid_argument for a colour that is no peak's number.
  explicit PeakColors(std::span<const Index> colors) : next_(colors.size(), kNone), firstOf_(colors.size()) {
    Buffer<Index> last(colors.size(), kNone);
    for (Index peak = 0; peak < std::ssize(colors); peak++) {
      requireFit(colors[peak] >= 0 && colors[peak] < std::ssize(colors));
      const Index before = last[colors[peak]];
      last[colors[peak]] = peak;
      firstOf_[peak] = before == kNone ? peak : firstOf_[before];
      if (before == kNone) firsts_.push_back(peak);
      if (before != kNone) next_[before] = peak;
    }
  }

  // The lightest peak of each colour.
  std::span<const Index> firsts() const { return firsts_; }
  Index firstOf(Index peak) const { return firstOf_[peak]; }
  // The next heavier peak of the same colour, or kNone.
  Index next(Index peak) const { return next_[peak]; }
  bool isAlone(Index peak) const { return next_[firstOf_[peak]] == kNone; }
  bool areDistinct() const { return firsts_.size() == next_.size(); }

  // Over the peaks of this one's colour.
  template <class Value>
  double largest(Index peak, Value value) const {
    double most = value(firstOf_[peak]);
    for (Index other = next_[firstOf_[peak]]; other != kNone; other = next_[other]) most = std::max(most, value(other));
    return most;
  }

 private:
  Buffer<Index> next_, firstOf_, firsts_;
};

}  // namespace fragtree::chemistry
