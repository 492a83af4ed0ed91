#pragma once

#include <span>

#include "chemistry/formula.hpp"
#include "support/stop.hpp"

namespace fragtree::chemistry {

inline constexpr double kWidestWindow = 4;

struct FragmentQuery {
  // The ions that may be the precursor.
  std::span<const std::uint8_t> roots;
  std::span<const double, kSlots> masses;
  Bonds bonds;
  // Per peak, the window for the mass of its atoms, no wider than kWidestWindow.
  std::span<const double> low;
  std::span<const double> high;
  Index limit;
};

struct Fragments {
  Buffer<std::uint8_t> formulas;
  // Those of peak p are first[p] … first[p + 1] − 1.
  Buffer<Index> first;
  // False if the limit or the stop ended the search.
  bool complete = false;
};

// Every subformula of a root that fits a peak and can be an ion, and a few that belong to no root.
Fragments findFragments(const FragmentQuery& query, Stop& stop);

}  // namespace fragtree::chemistry
