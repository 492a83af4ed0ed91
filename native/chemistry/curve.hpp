#pragma once

#include <algorithm>

namespace fragtree::chemistry {

// The line through `Knots` values at 0, 1, 2 …, which is level beyond its ends.
template <int Knots>
inline double onCurve(const double* knots, double x) {
  const double capped = x < Knots - 1 ? x : Knots - 1;
  const double place = capped > 0 ? capped : 0;
  const int knot = std::min(static_cast<int>(place), Knots - 2);
  return knots[knot] + (place - knot) * (knots[knot + 1] - knots[knot]);
}

}  // namespace fragtree::chemistry
