#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "chemistry/residue_table.hpp"
#include "support/stop.hpp"

namespace fragtree::chemistry {

// The formulas with a mass from `low` to `high`, and with least[i] to most[i] atoms of mass masses[i].
struct MassQuery {
  std::span<const double> masses;
  std::span<const Index> least;
  std::span<const Index> most;
  double low = 0;
  double high = 0;
  // How many of the elements after the first four may occur together.
  Index mostKinds = kMostElements;
};

// Lists the formulas of a query. Counts are chosen from the last element down, and a branch is entered only if the
// residue table says that the earlier elements can fill what is left. One walk serves all integers that a mass in
// the window can be rounded to, and the exact mass decides in the end. The cost is near O(1) per formula.
//
// `visit(counts)` returns whether to go on.
template <class Visit>
class Decomposition {
 public:
  Decomposition(const MassQuery& query, Stop& stop, Visit visit)
      : query_(query), table_(ResidueTable::cached(query.masses)), stop_(stop), visit_(visit) {}

  // Returns whether all formulas were visited.
  bool run() {
    const int size = static_cast<int>(query_.masses.size());
    double base = 0;
    for (int element = 0; element < size; element++) {
      if (query_.least[element] > query_.most[element]) return true;
      base += query_.least[element] * query_.masses[element];
      reach_[element + 1] = reach_[element] + spare(element) * query_.masses[element];
    }
    if (base > query_.high) return true;
    // One integer more on either side covers the rounding of these products.
    const auto top = static_cast<Index>((query_.high - base) * table_.scale) + 1;
    const auto bottom = static_cast<Index>(std::max(0.0, query_.low - base) * table_.leastScale) - 1;
    int doublings = 0;
    while (1 << doublings < std::min(top - bottom + 1, table_.weights[0])) doublings++;
    width_ = 1 << doublings;
    columns_ = table_.columns(doublings);
    return descend(size - 1, top, base, query_.mostKinds);
  }

 private:
  static constexpr int kCommonElements = 4;

  Index spare(int element) const { return query_.most[element] - query_.least[element]; }

  // The fewest further atoms with which the earlier elements can still reach the window, or one less.
  Index fewest(int element, double mass) const {
    const double missing = query_.low - mass - reach_[element];
    return missing > 0 ? static_cast<Index>(missing / query_.masses[element]) : 0;
  }

  bool descend(int element, Index rest, double mass, Index kinds) {
    if (element == 0) return finish(mass);
    if (element == 1) return leap(rest, mass);
    const Index modulus = table_.weights[0];
    const Index weight = table_.weights[element];
    const Index* column = columns_ + (element - 1) * modulus;
    const Index last = std::min(spare(element), rest / weight);
    if (stop_.reachedAfter(last + 1)) return false;
    for (Index extra = fewest(element, mass); extra <= last; extra++) {
      counts_[element] = query_.least[element] + extra;
      const Index kindsLeft = kinds - (element >= kCommonElements && counts_[element] > 0 ? 1 : 0);
      if (kindsLeft < 0) break;
      const Index left = rest - extra * weight;
      if (column[left % modulus] > left) continue;
      if (!descend(element - 1, left, mass + extra * query_.masses[element], kindsLeft)) return false;
    }
    return true;
  }

  // The entry of column 1 tells how many more atoms of element 1 the next formula needs at least.
  bool leap(Index rest, double mass) {
    const Index modulus = table_.weights[0];
    const Index weight = table_.weights[1];
    for (Index extra = fewest(1, mass); extra <= spare(1); extra++) {
      const Index left = rest - extra * weight;
      if (left < 0) break;
      const Index least = columns_[modulus + left % modulus];
      if (least > left) break;
      if (least >= width_) extra += (least - width_) / weight + 1;
      if (extra > spare(1)) break;
      counts_[1] = query_.least[1] + extra;
      if (!finish(mass + extra * query_.masses[1])) return false;
    }
    return true;
  }

  bool finish(double mass) {
    if (stop_.reachedAfter(1)) return false;
    for (Index extra = fewest(0, mass); extra <= spare(0); extra++) {
      const double total = mass + extra * query_.masses[0];
      if (total > query_.high) break;
      counts_[0] = query_.least[0] + extra;
      if (total >= query_.low && !visit_(counts_)) return false;
    }
    return true;
  }

  const MassQuery& query_;
  ResidueTable& table_;
  Stop& stop_;
  Visit visit_;
  const Index* columns_ = nullptr;
  Index width_ = 1;
  std::array<Index, kMostElements> counts_{};
  // The most mass that the elements before each one can add.
  std::array<double, kMostElements + 1> reach_{};
};

// One row of counts per formula, and at most `mostRows` of them.
inline Buffer<Index> decompose(const MassQuery& query, Index mostRows, Stop& stop) {
  Buffer<Index> rows;
  const std::size_t size = query.masses.size();
  Decomposition(query, stop, [&](const std::array<Index, kMostElements>& counts) {
    rows.insert(rows.end(), counts.begin(), counts.begin() + size);
    return rows.size() < mostRows * size;
  }).run();
  return rows;
}

}  // namespace fragtree::chemistry
