#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>

#include "support/buffer.hpp"

namespace fragtree::chemistry {

// The places of the elements in a formula, as in lib/engine/chemistry-kernels.ts. The caller fills the later ones.
enum Slot : std::uint8_t { kH, kC, kN, kO, kP, kS, kF, kCl, kBr, kI };
inline constexpr int kSlots = 16;
inline constexpr int kMostAtoms = 255;
inline constexpr int kCarbonMass = 12;

using Counts = std::array<std::uint8_t, kSlots>;

// Each slot's valence minus 2.
using Bonds = std::span<const Index, kSlots>;

static_assert(std::endian::native == std::endian::little, "Formula::elements reads bytes in this order");

// Sixteen counts of one byte each, worked on eight at a time.
struct Formula {
  std::uint64_t low;
  std::uint64_t high;

  static Formula of(const Counts& counts) { return std::bit_cast<Formula>(counts); }
  static Formula at(std::span<const std::uint8_t> rows, std::size_t row) {
    Formula formula{};
    std::memcpy(&formula, &rows[row * kSlots], kSlots);
    return formula;
  }
  Counts counts() const { return std::bit_cast<Counts>(*this); }

  bool contains(Formula part) const { return ((borrows(low, part.low) | borrows(high, part.high)) & kTopBits) == 0; }
  // Only for a part that this formula contains.
  Formula operator-(Formula part) const { return {low - part.low, high - part.high}; }
  bool operator==(const Formula& other) const = default;

  // One bit per slot that is not zero.
  unsigned elements() const { return nonZeroBytes(low) | nonZeroBytes(high) << 8; }

 private:
  static constexpr std::uint64_t kTopBits = 0x8080808080808080;

  // The bits of a − b that borrow. The lowest byte in which b exceeds a borrows at its top.
  static std::uint64_t borrows(std::uint64_t a, std::uint64_t b) { return (~a & b) | (~(a ^ b) & (a - b)); }
  static unsigned nonZeroBytes(std::uint64_t word) {
    const std::uint64_t flags = (((word & ~kTopBits) + ~kTopBits) | word) & kTopBits;
    return static_cast<unsigned>((flags >> 7) * 0x0102040810204080 >> 56);
  }
};

// Twice the rings plus double bonds.
inline int doubledUnsaturation(const Counts& counts, Bonds bonds) {
  int sum = 2;
  for (int slot = 0; slot < kSlots; slot++) sum += counts[slot] * bonds[slot];
  return sum;
}

// Numbers distinct formulas in the order of their arrival.
class FormulaSet {
 public:
  Index size() const { return static_cast<Index>(formulas_.size()); }
  Formula operator[](Index number) const { return formulas_[number]; }
  Index find(Formula formula) const { return cells_[cellOf(formula)]; }

  Index add(Formula formula) {
    if (4 * formulas_.size() >= cells_.size()) grow();
    Index& number = cells_[cellOf(formula)];
    if (number == kNone) {
      number = size();
      formulas_.push_back(formula);
    }
    return number;
  }

 private:
  std::size_t cellOf(Formula formula) const {
    const std::uint64_t mixed = formula.low * 0x9E3779B97F4A7C15 + formula.high * 0xC2B2AE3D27D4EB4F;
    std::size_t cell = (mixed ^ mixed >> 32) * 0xD6E8FEB86659FD93 >> 32 & (cells_.size() - 1);
    while (cells_[cell] != kNone && formulas_[cells_[cell]] != formula) cell = (cell + 1) & (cells_.size() - 1);
    return cell;
  }

  void grow() {
    cells_.assign(4 * cells_.size(), kNone);
    for (Index number = 0; number < size(); number++) cells_[cellOf(formulas_[number])] = number;
  }

  Buffer<Formula> formulas_;
  Buffer<Index> cells_ = Buffer<Index>(256, kNone);
};

}  // namespace fragtree::chemistry
