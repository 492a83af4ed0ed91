#pragma once

#include <cstddef>

#include "support/buffer.hpp"

namespace fragtree::reduce {

// A kernel steps aside rather than build a larger table. The same limit as in lib/engine/reductions.ts.
inline constexpr std::size_t kMostTableBytes = std::size_t{256} << 20;

// Whether a table of 8-byte cells is within the limit. Padding does not count, so that both engines decide alike.
constexpr bool fitsTable(std::size_t rows, std::size_t columns) { return rows * columns <= kMostTableBytes / 8; }

// Rows of doubles, uninitialised.
class Table {
 public:
  Table(Index rows, Index stride) : stride_(stride), cells_(rows * stride_) {}

  double* operator[](Index row) { return cells_.data() + row * stride_; }
  const double* operator[](Index row) const { return cells_.data() + row * stride_; }
  Index stride() const { return static_cast<Index>(stride_); }

 private:
  std::size_t stride_;
  Buffer<double> cells_;
};

}  // namespace fragtree::reduce
