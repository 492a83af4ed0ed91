#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include "chemistry/formula.hpp"

namespace fragtree::chemistry {

// Finds the formulas that a given one contains, 64 at a time: per slot and count, a bit set of those with no more.
class SubformulaIndex {
 public:
  explicit SubformulaIndex(std::span<const std::uint8_t> rows)
      : words_((rows.size() / kSlots + 63) / 64),
        matches_(words_),
        busyWords_(words_ + 1),
        found_(64 * words_ + kUnrolled) {
    const std::size_t count = rows.size() / kSlots;
    Counts most{};
    for (std::size_t number = 0; number < count; number++) {
      const Counts counts = Formula::at(rows, number).counts();
      for (int slot = 0; slot < kSlots; slot++) most[slot] = std::max(most[slot], counts[slot]);
    }
    most_ = most;
    for (int slot = 0; slot < kSlots; slot++) {
      if (slot > 0 && most_[slot] == 0) continue;
      Buffer<std::uint64_t>& sets = sets_[slot];
      sets.assign((most_[slot] + 1) * words_, 0);
      for (std::size_t number = 0; number < count; number++) {
        sets[rows[number * kSlots + slot] * words_ + number / 64] |= std::uint64_t{1} << number % 64;
      }
      for (std::size_t word = words_; word < sets.size(); word++) sets[word] |= sets[word - words_];
    }
  }

  // The numbers of the subformulas, in rising order. The span holds until the next call.
  inline std::span<const Index> find(Formula whole) {
    const Counts counts = whole.counts();
    const std::size_t words = words_;
    std::uint64_t* __restrict matches = matches_.data();
    std::array<const std::uint64_t*, kSlots + kFused> sets;
    int setCount = 0;
    for (int slot = 0; slot < kSlots; slot++) {
      if (slot == 0 || counts[slot] < most_[slot]) sets[setCount++] = set(slot, counts[slot]);
    }
    std::fill_n(&sets[setCount], kFused, sets[0]);
    for (std::size_t word = 0; word < words; word++) matches[word] = common(sets.data(), word);
    for (int first = kFused; first < setCount; first += kFused) {
      for (std::size_t word = 0; word < words; word++) matches[word] &= common(&sets[first], word);
    }
    // Most words have no match or a few, in no order that a branch could predict.
    Index* busy = busyWords_.data();
    Index busyCount = 0;
    for (std::size_t word = 0; word < words; word++) {
      busy[busyCount] = static_cast<Index>(word);
      busyCount += static_cast<Index>(matches[word] != 0);
    }
    Index* next = found_.data();
    for (const Index word : std::span(busy, busyCount)) {
      std::uint64_t bits = matches[word];
      Index* end = next + std::popcount(bits);
      for (; next < end; next += kUnrolled) {
        for (int step = 0; step < kUnrolled; step++, bits &= bits - 1) next[step] = word * 64 + std::countr_zero(bits);
      }
      next = end;
    }
    return {found_.data(), next};
  }

 private:
  static constexpr int kUnrolled = 4;
  static constexpr int kFused = 5;

  // Several sets at once, since a pass over the matches costs as much as one over a set.
  static std::uint64_t common(const std::uint64_t* const* sets, std::size_t word) {
    std::uint64_t bits = sets[0][word];
    for (int place = 1; place < kFused; place++) bits &= sets[place][word];
    return bits;
  }

  const std::uint64_t* set(int slot, std::uint8_t count) const {
    return sets_[slot].data() + std::min(count, most_[slot]) * words_;
  }

  std::size_t words_;
  Buffer<std::uint64_t> matches_;
  Buffer<Index> busyWords_, found_;
  Counts most_{};
  std::array<Buffer<std::uint64_t>, kSlots> sets_;
};

}  // namespace fragtree::chemistry
