#pragma once

#include "reduce/lanes.hpp"

namespace fragtree::reduce {

// What every tree below a vertex must fall short of the forest bound, because the heaviest edges form no tree.
//
// The gap of a colour is how far its heaviest edge is ahead of the next (or of 0). Take the gaps of the edges whose
// tails have colour i. A tree holds at most one vertex x of that colour, so it loses the gaps of all other tails, and
// also x's entry: what the best edge into x lacks to the best edge into colour i. The cheapest choice of x, or of none,
// is a certain loss. A colour whose gap paid for such a loss is spent, and its entries count as 0, so that nothing is
// charged twice. Needs ordered colours. O(1) per gap.
class ForestLoss {
 public:
  ForestLoss(Index vertexCount, Index colorCount) : gapsOfTail_(vertexCount, 0), colors_(colorCount, Color{}) {
    gaps_.reserve(colorCount);
  }

  // Colours must come in rising order, and only those with a positive gap.
  void add(Index color, double gap, Index tail, Index tailColor, double entry) {
    gaps_.push_back({color, tail, tailColor});
    const double saved = gapsOfTail_[tail] += gap;
    Color& tails = colors_[tailColor];
    tails.gaps += gap;
    tails.mostSaved[0] = larger(tails.mostSaved[0], saved - entry);
    tails.mostSaved[1] = larger(tails.mostSaved[1], saved);
  }

  // Returns the loss, and starts afresh.
  double settle() {
    for (const Gap& gap : gaps_) colors_[gap.color].spent = colors_[gap.tailColor].loss() > 0 ? 1 : 0;
    double total = 0;
    for (const Gap& gap : gaps_) {
      Color& tails = colors_[gap.tailColor];
      total += tails.loss();
      tails = Color{};
      gapsOfTail_[gap.tail] = 0;
    }
    for (const Gap& gap : gaps_) colors_[gap.color].spent = 0;
    gaps_.clear();
    return total;
  }

 private:
  struct Gap {
    Index color;
    Index tail;
    Index tailColor;
  };
  struct Color {
    double gaps = 0;
    double mostSaved[2] = {0, 0};  // By the best choice of x: with its entry, and without.
    Index spent = 0;

    double loss() const { return gaps - mostSaved[spent]; }
  };

  Buffer<double> gapsOfTail_;
  Buffer<Color> colors_;
  Buffer<Gap> gaps_;
};

}  // namespace fragtree::reduce
