#pragma once

#include <span>
#include <vector>

#include "support/buffer.hpp"

namespace fragtree::chemistry {

inline constexpr int kMostElements = 32;
inline constexpr double kLargestMass = 100'000;

// The extended residue table of Böcker and Lipták's Round Robin algorithm, for masses scaled to integers.
// Entry r of column i is the least integer congruent to r, modulo the first weight, that elements 0 … i can form.
class ResidueTable {
 public:
  static constexpr Index kNever = 2'000'000'000;

  // The first mass must be the lightest.
  explicit ResidueTable(std::span<const double> masses);
  // Each thread keeps its last few tables. The reference holds until the next call.
  static ResidueTable& cached(std::span<const double> masses);

  // The columns for windows of 2^doublings integers: R is at least entry R mod weights[0] exactly if one of
  // R − 2^doublings + 1 … R can be formed.
  const Index* columns(int doublings);

  std::vector<double> masses;
  std::vector<Index> weights;
  // A formula of mass m has an integer weight from m · leastScale to m · scale.
  double scale;
  double leastScale;

 private:
  void addColumn(std::size_t element);

  std::vector<std::vector<Index>> byDoublings_;
};

}  // namespace fragtree::chemistry
