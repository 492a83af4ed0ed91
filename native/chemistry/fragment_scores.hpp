#pragma once

#include <span>

#include "chemistry/formula.hpp"

namespace fragtree::chemistry {

// The sizes of the tables, as in lib/engine/chemistry-kernels.ts, which also describes the arrays below.
inline constexpr int kTraits = 3;
inline constexpr int kTraitValues = 48;
inline constexpr int kLeastTrait = -16;
inline constexpr int kElementSets = 1 << 12;
inline constexpr int kErrorKnots = 10;
inline constexpr int kRatingKnots = 9;
inline constexpr double kLeastRating = -24;
inline constexpr double kRatingStep = 4;
inline constexpr int kFragmentListStart = kElementSets + kTraitValues + kRatingKnots + 3;

// The vertices of all candidates' graphs, by peak. The roots count as one more peak.
struct Ions {
  std::span<const std::uint8_t> formulas;
  std::span<const Index> first;
  std::span<const double> peakMasses;
  std::span<const double, kSlots> masses;
  Bonds bonds;

  // Throws std::invalid_argument if the arrays do not fit together.
  Index checkedPeaks() const;
  double error(const Counts& counts, Index peak) const {
    double mass = 0;
    for (int slot = 0; slot < kSlots; slot++) mass += counts[slot] * masses[slot];
    return peakMasses[peak] - mass;
  }
};

struct FragmentTables {
  std::span<const double> ratings;
  std::span<const double> errorScales;
  std::span<const double> errorCurves;
  std::span<const std::uint8_t> listed;
  std::span<const double> listedMasses;
  std::span<const double> tables;
};

struct FragmentScores {
  Buffer<double> errors;
  Buffer<double> scores;
};

// Per vertex: its mass error, and the score of its formula as an explanation of its peak, which is 0 for a root.
FragmentScores scoreFragments(const Ions& ions, const FragmentTables& input);

// Throws std::invalid_argument unless the condition holds.
void requireFit(bool condition);

}  // namespace fragtree::chemistry
