#include "chemistry/residue_table.hpp"

#include <algorithm>
#include <cmath>
#include <list>
#include <numeric>

namespace fragtree::chemistry {
namespace {

// Makes the masses of H, C, N, O, P and S nearly integers.
constexpr double kBlowUp = 5963.337687;
constexpr std::size_t kCachedTables = 4;

}  // namespace

ResidueTable::ResidueTable(std::span<const double> elementMasses)
    : masses(elementMasses.begin(), elementMasses.end()), scale(kBlowUp / std::floor(masses[0])), leastScale(scale) {
  for (const double mass : masses) {
    weights.push_back(static_cast<Index>(mass * scale));
    leastScale = std::min(leastScale, weights.back() / mass);
  }
  byDoublings_.emplace_back(masses.size() * weights[0], kNever);
  byDoublings_[0][0] = 0;
  for (std::size_t element = 1; element < masses.size(); element++) addColumn(element);
}

// Adding the element's weight walks each class of residues in a cycle. Two laps pass the least entry of the cycle,
// from which one lap settles all others. The cost is O(weights[0]).
void ResidueTable::addColumn(std::size_t element) {
  const Index modulus = weights[0];
  const Index weight = weights[element];
  Index* column = &byDoublings_[0][element * modulus];
  std::copy_n(column - modulus, modulus, column);
  const Index classes = std::gcd(modulus, weight);
  for (Index start = 0; start < classes; start++) {
    Index residue = start;
    for (Index step = 0; step < 2 * modulus / classes; step++) {
      const Index next = (residue + weight) % modulus;
      column[next] = std::min(column[next], column[residue] + weight);
      residue = next;
    }
  }
}

const Index* ResidueTable::columns(int doublings) {
  const Index modulus = weights[0];
  while (static_cast<int>(byDoublings_.size()) <= doublings) {
    const Index shift = 1 << (byDoublings_.size() - 1);
    const std::vector<Index>& narrow = byDoublings_.back();
    std::vector<Index> wide(narrow.size());
    for (std::size_t column = 0; column < narrow.size(); column += modulus) {
      for (Index residue = 0; residue < modulus; residue++) {
        const Index earlier = residue >= shift ? residue - shift : residue - shift + modulus;
        wide[column + residue] = std::min(narrow[column + residue], narrow[column + earlier] + shift);
      }
    }
    byDoublings_.push_back(std::move(wide));
  }
  return byDoublings_[doublings].data();
}

ResidueTable& ResidueTable::cached(std::span<const double> masses) {
  thread_local std::list<ResidueTable> tables;
  for (ResidueTable& table : tables) {
    if (std::ranges::equal(table.masses, masses)) return table;
  }
  if (tables.size() == kCachedTables) tables.pop_front();
  return tables.emplace_back(masses);
}

}  // namespace fragtree::chemistry
