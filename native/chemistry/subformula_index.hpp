#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include "chemistry/formula.hpp"

namespace fragtree::chemistry {

// Finds the formulas that a given one contains, 64 at a time: per slot and count, a bit set of those with no more.
class SubformulaIndex {
 public:
  explicit SubformulaIndex(std::span<const Formula> formulas) : words_((formulas.size() + 63) / 64), matches_(words_) {
    for (const Formula formula : formulas) {
      const Counts counts = formula.counts();
      for (int slot = 0; slot < kSlots; slot++) most_[slot] = std::max(most_[slot], counts[slot]);
    }
    for (int slot = 0; slot < kSlots; slot++) {
      Buffer<std::uint64_t>& sets = sets_[slot];
      sets.assign((most_[slot] + 1) * words_, 0);
      for (std::size_t number = 0; number < formulas.size(); number++) {
        sets[formulas[number].counts()[slot] * words_ + number / 64] |= std::uint64_t{1} << number % 64;
      }
      for (std::size_t word = words_; word < sets.size(); word++) sets[word] |= sets[word - words_];
    }
  }

  // Replaces `found` by the numbers of the subformulas, in rising order.
  void find(Formula whole, Buffer<Index>& found) {
    const Counts counts = whole.counts();
    const std::size_t words = words_;
    std::uint64_t* matches = matches_.data();
    std::copy_n(set(0, counts[0]), words, matches);
    for (int slot = 1; slot < kSlots; slot++) {
      if (counts[slot] >= most_[slot]) continue;
      const std::uint64_t* allowed = set(slot, counts[slot]);
      for (std::size_t word = 0; word < words; word++) matches[word] &= allowed[word];
    }
    found.clear();
    for (std::size_t word = 0; word < words; word++) {
      for (std::uint64_t bits = matches[word]; bits != 0; bits &= bits - 1) {
        found.push_back(static_cast<Index>(word * 64 + std::countr_zero(bits)));
      }
    }
  }

 private:
  const std::uint64_t* set(int slot, std::uint8_t count) const {
    return sets_[slot].data() + std::min(count, most_[slot]) * words_;
  }

  std::size_t words_;
  Buffer<std::uint64_t> matches_;
  Counts most_{};
  std::array<Buffer<std::uint64_t>, kSlots> sets_;
};

}  // namespace fragtree::chemistry
