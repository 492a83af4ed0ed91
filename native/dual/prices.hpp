#pragma once

// The prices of dual.hpp, stored only where a sweep has raised them: a row of entries per vertex, in one pool.
//
// Left alone, the method of multipliers spreads what a vertex needs over all the colours below it, though a few would
// do as well. So a long row takes on few further colours (tail_row.hpp), and sheds its least prices (dual.cpp).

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

// The values of a group of colours.
template <int W>
inline Group<W> lookUp(const double* byColor, const Index* color) {
  return Group<W>::gather([&](int lane) { return byColor[color[lane]]; });
}

// Neither the prices nor the flows of one Dual hold more entries than this. Beyond it, further prices stay 0.
inline constexpr Index kMostEntries = Index{1} << 24;

// A row with more entries is long.
inline constexpr Index kShortRow = 8;

// The trial value of a colour that has no entry.
inline constexpr double kAbsent = -std::numeric_limits<double>::infinity();

struct Row {
  Index begin = 0;
  Index size = 0;
  Index capacity = 0;

  Index end() const { return begin + size; }
};

// No colour is twice in a row, and the root's row is empty. A blank entry has colour 0, which no edge enters, and price
// 0.
struct Prices {
  Buffer<Row> rows;
  Buffer<double> rowStep;  // Per vertex: what the steps of its entries are multiples of.
  Buffer<Index> color;
  Buffer<double> anchor;  // The price: never negative.
  Buffer<double> trial;
  Buffer<double> step;  // How far a unit of excess demand moves the trial value.

  Index size() const { return static_cast<Index>(color.size()); }

  void reserve(Index count) {
    color.reserve(count);
    for (Buffer<double>* values : {&anchor, &trial, &step}) values->reserve(count);
  }

  // New entries hold nothing yet.
  void resize(Index count) {
    color.resize(count);
    for (Buffer<double>* values : {&anchor, &trial, &step}) values->resize(count);
  }

  // Adds blank entries, and returns the first.
  Index extend(Index count) {
    const Index first = size();
    color.resize(first + count, 0);
    anchor.resize(first + count, 0.0);
    trial.resize(first + count, 0.0);
    step.resize(first + count, 1.0);
    return first;
  }

  // Adds an entry of price 0 to a row, unless there is no room. The pool may move, and the row loses its trial values.
  bool append(Index vertex, Index newColor, double newStep) {
    Row& row = rows[vertex];
    if (row.size == row.capacity) {
      const Index capacity = padded(row.size + row.size / 2 + kGroup);
      if (size() + capacity > kMostEntries) return false;
      const Index begin = extend(capacity);
      std::copy_n(color.begin() + row.begin, row.size, color.begin() + begin);
      for (Buffer<double>* values : {&anchor, &step}) {
        std::copy_n(values->begin() + row.begin, row.size, values->begin() + begin);
      }
      row = {begin, row.size, capacity};
    }
    color[row.end()] = newColor;
    step[row.end()] = newStep;
    ++row.size;
    return true;
  }
};

// The step of a price of 0. An edge feels the sum of a row's moves, so the longer the row, the less each may move.
// Among many colours, short rows are few of many that move together.
inline double leastStep(double rowStep, Index rowSize, Index colorCount) {
  return rowStep * 3 / (3 + std::min(colorCount >> 6, 8) + rowSize);
}

}  // namespace fragtree
