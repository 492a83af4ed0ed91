#pragma once

#include <span>

#include "chemistry/decompose.hpp"
#include "chemistry/formula.hpp"
#include "chemistry/network.hpp"

namespace fragtree::chemistry {

struct ShortlistRules {
  std::span<const Index, kSlots> bonds;
  // Whether ions and radicals count as molecules.
  bool openShell;
  Index size;
};

struct Shortlist {
  Buffer<std::uint8_t> formulas;
  Buffer<double> ratings;
  bool complete = true;
};

// The best-rated molecules of a query, best first. Memory is O(size), however many formulas fit.
Shortlist shortlist(const MassQuery& query, const ShortlistRules& rules, const Network& network, Stop& stop);

Buffer<double> rateFormulas(std::span<const std::uint8_t> formulas, std::span<const Index, kSlots> bonds,
                            const Network& network);

}  // namespace fragtree::chemistry
