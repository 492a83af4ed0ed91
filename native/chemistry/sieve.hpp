#pragma once

#include <span>

#include "chemistry/best_formulas.hpp"
#include "chemistry/decompose.hpp"

namespace fragtree::chemistry {

// The rows of the classes' tables, as in lib/engine/chemistry-kernels.ts, which describes them.
inline constexpr std::array<int, kI + 2> kFirstClassRow{0, 0, 0, 32, 128, 140, 152, 216, 232, 248, 256};
inline constexpr int kRingRows = 80;
inline constexpr int kFirstRingRow = kFirstClassRow.back();
inline constexpr int kFirstBoundRow = kFirstRingRow + kRingRows;
inline constexpr int kClassRows = kFirstBoundRow + kI + 2;
inline constexpr int kFirstOtherSlot = kI + 1;

struct ClassPrior {
  // kClassRows rows with one entry per class. The classes are a multiple of eight.
  std::span<const double> tables;
  std::span<const double> shares;
  // Per slot after iodine and per count, a factor of at most 1.
  std::span<const double> otherFactors;
};

// The likeliest molecules of a query over the slots, with their probabilities, best first.
Shortlist sieve(const MassQuery& query, const ShortlistRules& rules, const ClassPrior& prior, Stop& stop);

}  // namespace fragtree::chemistry
