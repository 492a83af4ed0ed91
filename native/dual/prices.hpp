#pragma once

// The prices of dual.hpp, stored only where a sweep has raised them: a row of entries per vertex, in one pool. A
// vertex of a graph with 450 colours has about 30.

#include <algorithm>
#include <cstdint>
#include <limits>

#include "support/block.hpp"
#include "support/buffer.hpp"

namespace fragtree {

// Rows are padded to whole groups with blank entries, so that vector loops need no remainder.
inline constexpr Index kGroup = 4;
inline constexpr Index padded(Index size) { return (size + kGroup - 1) & -kGroup; }

template <int W>
using Group = Block<std::min<int>(W, kGroup), kGroup>;

// Neither the prices nor the flows of one Dual hold more entries than this. Beyond it, further prices stay 0.
inline constexpr Index kMostEntries = Index{1} << 24;

// The trial value of entry 0.
inline constexpr double kAbsent = -std::numeric_limits<double>::infinity();

struct Row {
  Index begin = 0;
  Index size = 0;
  Index capacity = 0;

  Index end() const { return begin + size; }
};

// No colour is twice in a row, and the root's row is empty. A blank entry has colour 0, which no edge enters, and price
// 0. Entry 0 is blank, and stands for all those that are not stored.
struct Prices {
  Buffer<Row> rows;
  Buffer<Index> color;
  Buffer<double> anchor;  // The price: never negative.
  Buffer<double> trial;
  Buffer<double> step;  // How far a unit of excess demand moves the trial value.

  Index size() const { return static_cast<Index>(color.size()); }

  // Adds blank entries, and returns the first.
  Index extend(Index count) {
    const Index first = size();
    color.resize(first + count, 0);
    anchor.resize(first + count, 0.0);
    trial.resize(first + count, 0.0);
    step.resize(first + count, 1.0);
    return first;
  }
};

// The step of a price of 0. An edge feels the sum of a row's moves, so the longer the row, the less each may move.
inline double leastStep(double step, Index rowSize) { return step * 4 / (2 + rowSize); }

// Finds the entries of one row by their colour, in O(1). Turning to another row costs the length of both. Entry 0
// gets the step that a new entry of the row would have, which is 0 for the root.
class RowIndex {
 public:
  RowIndex(Prices& prices, Index colorCount, double step) : prices_(prices), entry_(colorCount, 0), step_(step) {
    prices.step[0] = 0;
    prices.trial[0] = kAbsent;
  }

  const Index* entries() const { return entry_.data(); }
  Index operator[](Index color) const { return entry_[color]; }

  void turnTo(Index vertex) {
    if (vertex == vertex_) return;
    const Index* color = prices_.color.data();
    const Row old = prices_.rows[vertex_];
    if (kEntriesPerClear * static_cast<std::size_t>(old.size) > entry_.size()) {
      std::fill(entry_.begin(), entry_.end(), 0);
    } else {
      for (Index entry = old.begin; entry < old.end(); ++entry) entry_[color[entry]] = 0;
    }
    vertex_ = vertex;
    const Row row = prices_.rows[vertex];
    for (Index entry = row.begin; entry < row.end(); entry += kGroup) {
      for (Index lane = 0; lane < kGroup; ++lane) entry_[color[entry + lane]] = entry + lane;
    }
    entry_[0] = 0;
    prices_.step[0] = vertex == 0 ? 0 : leastStep(step_, row.size);
  }

  // Adds to the trial value of a colour, which gets an entry if it has none and there is room. The pool may move.
  void add(Index color, double excess) {
    if (vertex_ == 0 || excess == 0 || (entry_[color] == 0 && !append(color))) return;
    prices_.trial[entry_[color]] += prices_.step[entry_[color]] * excess;
  }

 private:
  // Clearing the whole index is this much faster per entry than clearing a row of it.
  static constexpr std::size_t kEntriesPerClear = 24;

  bool append(Index color) {
    Row& row = prices_.rows[vertex_];
    if (row.size == row.capacity) {
      const Index capacity = padded(row.size + row.size / 2 + kGroup);
      if (prices_.size() + capacity > kMostEntries) return false;
      const Index begin = prices_.extend(capacity);
      for (Index place = 0; place < row.size; ++place) {
        prices_.color[begin + place] = prices_.color[row.begin + place];
        prices_.anchor[begin + place] = prices_.anchor[row.begin + place];
        prices_.trial[begin + place] = prices_.trial[row.begin + place];
        prices_.step[begin + place] = prices_.step[row.begin + place];
        entry_[prices_.color[begin + place]] = begin + place;
      }
      row = {begin, row.size, capacity};
    }
    entry_[color] = row.begin + row.size++;
    prices_.color[entry_[color]] = color;
    prices_.step[entry_[color]] = prices_.step[0];
    return true;
  }

  Prices& prices_;
  Buffer<Index> entry_;
  double step_;
  Index vertex_ = 0;
};

}  // namespace fragtree
