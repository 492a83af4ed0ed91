#pragma once

#include <algorithm>
#include <span>

#include "chemistry/formula.hpp"

namespace fragtree::chemistry {

// A table of formulas by rising mass. Whoever looks one up knows its mass nearly, which leaves only a few to compare.
class ListedFormulas {
 public:
  struct Range {
    Index first = 0;
    Index end = 0;
  };

  ListedFormulas(std::span<const std::uint8_t> rows, std::span<const double> masses)
      : masses_(masses.begin(), masses.end()), formulas_(masses.size()) {
    for (std::size_t row = 0; row < masses.size(); row++) formulas_[row] = Formula::at(rows, row);
  }

  Formula operator[](Index place) const { return formulas_[place]; }
  double mass(Index place) const { return masses_[place]; }

  Range between(double low, double high) const {
    constexpr double kRoundingMargin = 1e-7;
    const auto first = std::ranges::lower_bound(masses_, low - kRoundingMargin);
    auto end = first;
    while (end != masses_.end() && *end <= high + kRoundingMargin) ++end;
    return {static_cast<Index>(first - masses_.begin()), static_cast<Index>(end - masses_.begin())};
  }

  Index find(Formula formula, Range range) const {
    Index found = kNone;
    for (Index place = range.first; place < range.end; place++) found = formulas_[place] == formula ? place : found;
    return found;
  }

 private:
  Buffer<double> masses_;
  Buffer<Formula> formulas_;
};

}  // namespace fragtree::chemistry
