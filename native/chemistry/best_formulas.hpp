#pragma once

#include <algorithm>

#include "chemistry/formula.hpp"

namespace fragtree::chemistry {

struct ShortlistRules {
  Bonds bonds;
  // Whether ions and radicals count as molecules.
  bool openShell;
  // One bit per slot of a metal whose valence may be odd or even.
  unsigned anyValence;
  Index size;
  // Only formulas that rate higher are listed.
  double floor;

  bool allow(const Counts& counts, int unsaturation) const {
    if (unsaturation >= 0 && unsaturation % 2 == 0) return true;
    return unsaturation >= -1 && (openShell || (Formula::of(counts).elements() & anyValence) != 0);
  }
};

struct Shortlist {
  Buffer<std::uint8_t> formulas;
  Buffer<double> ratings;
  bool complete = true;
};

// Keeps the best-rated formulas in O(size) memory. Of two that tie, the earlier one is the better.
class BestFormulas {
 public:
  explicit BestFormulas(const ShortlistRules& rules) : size_(rules.size), floor_(rules.floor) {}

  // What a formula must beat. It is brought up to date only now and then, which is far cheaper than a heap.
  double floor() const { return floor_; }

  void offer(const Counts& counts, double rating) {
    if (!(rating > floor_)) return;
    kept_.push_back({rating, arrivals_.size()});
    arrivals_.push_back(counts);
    if (kept_.size() > size_ + size_ / 4) trim();
  }

  Shortlist take(bool complete) {
    if (kept_.size() > size_) trim();
    std::ranges::sort(kept_, isBetter);
    Shortlist list{Buffer<std::uint8_t>(kept_.size() * kSlots), Buffer<double>(kept_.size()), complete};
    for (std::size_t row = 0; row < kept_.size(); row++) {
      std::ranges::copy(arrivals_[kept_[row].arrival], &list.formulas[row * kSlots]);
      list.ratings[row] = kept_[row].rating;
    }
    return list;
  }

 private:
  struct Rated {
    double rating;
    std::size_t arrival;
  };
  static constexpr auto isBetter = [](const Rated& a, const Rated& b) {
    return a.rating > b.rating || (a.rating == b.rating && a.arrival < b.arrival);
  };

  void trim() {
    std::ranges::nth_element(kept_, kept_.begin() + static_cast<std::ptrdiff_t>(size_) - 1, isBetter);
    kept_.resize(size_);
    floor_ = kept_.back().rating;
    if (arrivals_.size() < 16 * size_) return;
    std::ranges::sort(kept_, {}, &Rated::arrival);
    for (std::size_t row = 0; row < size_; row++) arrivals_[row] = arrivals_[std::exchange(kept_[row].arrival, row)];
    arrivals_.resize(size_);
  }

  std::size_t size_;
  double floor_;
  Buffer<Rated> kept_;
  Buffer<Counts> arrivals_;
};

}  // namespace fragtree::chemistry
