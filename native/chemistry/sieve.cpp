// A molecule's probability is a sum over classes of products, with one factor per element and one for its rings. For
// each nominal mass, the walk fixes the elements from the last down to N. Carbon weighs exactly 12, so the mass defect
// that is left then dictates H, and the nominal mass C. Three rules cut it short, and the list is still exact:
// - With the best factor of each class in place of those still open, the sum bounds every molecule below a node.
// - Each further atom from N to I leaves fewer rings and double bonds, so a count that leaves too few is the last.
// - The atoms that are still open must be able to make up a defect that would need fewer than no hydrogens.
// A node costs O(classes), and few of all formulas are seen.
#include "chemistry/sieve.hpp"

#include <cmath>

#include "support/block.hpp"
#include "support/dispatch.hpp"

namespace fragtree::chemistry {
namespace {

// Covers the different order of a bound's arithmetic and a molecule's.
constexpr double kRoundingMargin = 1e-9;
constexpr int kStepsPerNode = 16;

// What the slots that are still open must make up. The defect is counted in hydrogens, at the window's upper end.
struct Rest {
  int nominal;
  double defect;
  int unsaturation;
  Index kinds;
};

template <int W>
class Sieve {
 public:
  Sieve(const MassQuery& query, const ShortlistRules& rules, const ClassPrior& prior, Stop& stop)
      : query_(query),
        rules_(rules),
        prior_(prior),
        stop_(stop),
        classes_(prior.shares.size()),
        top_(static_cast<int>(query.masses.size())),
        excess_(query.masses[kH] - 1),
        width_((query.high - query.low) / excess_),
        best_(rules),
        products_((top_ + 1) * classes_),
        lowestKnown_(top_) {
    std::ranges::copy(prior.shares, product(top_));
    for (int slot = 0; slot < top_; slot++) {
      nominals_[slot] = static_cast<int>(std::floor(query.masses[slot] + 0.5));
      defects_[slot] = (query.masses[slot] - nominals_[slot]) / excess_;
      const double perMass = query.most[slot] > 0 ? defects_[slot] / nominals_[slot] : 0;
      reliefs_[slot + 1] = std::max(reliefs_[slot], -perMass);
      mostDefect_ = std::max(mostDefect_, perMass);
    }
  }

  inline Shortlist run() {
    const int highest = static_cast<int>(query_.high / (1 - std::min(reliefs_[top_] * excess_, 0.5)));
    for (int nominal = static_cast<int>(std::max(query_.low, 0.0) / (1 + mostDefect_ * excess_)); nominal <= highest;
         nominal++) {
      if (!walk({nominal, (query_.high - nominal) / excess_, 2, query_.mostKinds})) return best_.take(false);
    }
    return best_.take(true);
  }

 private:
  // A loop and no recursion, so that it is compiled for the instruction set. Returns whether it came to its end.
  inline bool walk(const Rest& whole) {
    std::array<Rest, kSlots> above{};
    std::array<Index, kSlots> next{};
    int slot = top_ - 1;
    above[slot] = whole;
    next[slot] = query_.least[slot];
    while (slot < top_) {
      if (stop_.reachedAfter(kStepsPerNode)) return false;
      const Index count = next[slot]++;
      const Rest rest = without(above[slot], slot, count);
      const int room = rest.nominal - kCarbonMass * query_.least[kC];
      if (count > query_.most[slot] || room < 0 || rest.kinds < 0 || (slot <= kI && isOversaturated(rest))) {
        slot++;
        continue;
      }
      counts_[slot] = count;
      lowestKnown_ = std::max(lowestKnown_, slot + 1);
      if (rest.defect + room * reliefs_[slot] < -kRoundingMargin || !isPromising(slot)) continue;
      if (slot == kO) {
        addNitrogens(rest);
        continue;
      }
      slot--;
      above[slot] = rest;
      next[slot] = query_.least[slot];
    }
    return true;
  }

  inline Rest without(const Rest& rest, int slot, Index count) const {
    return {rest.nominal - count * nominals_[slot], rest.defect - count * defects_[slot],
            rest.unsaturation + count * rules_.bonds[slot], rest.kinds - (slot >= kP && count > 0 ? 1 : 0)};
  }

  // Whether the rest, as a hydrocarbon with the fewest hydrogens that fit, leaves a doubled unsaturation below −1.
  inline bool isOversaturated(const Rest& rest) const {
    return 6 * (rest.unsaturation + 1) + rest.nominal - 7 * (rest.defect - width_) < -kRoundingMargin;
  }

  double* product(int slot) { return &products_[slot * classes_]; }
  const double* row(int number) const { return &prior_.tables[number * classes_]; }
  const double* factors(int slot, int count) const {
    return row(std::min(kFirstClassRow[slot] + count, kFirstClassRow[slot + 1] - 1));
  }

  // The shares times the factors of the slots from `slot` up. They are multiplied only when they are needed.
  inline const double* productFrom(int slot) {
    for (; lowestKnown_ > slot; lowestKnown_--) {
      const int next = lowestKnown_ - 1;
      const double* known = product(lowestKnown_);
      double* target = product(next);
      if (next < kFirstOtherSlot) {
        const double* more = factors(next, counts_[next]);
        for (std::size_t at = 0; at < classes_; at += kBlock) {
          (Block<W>::load(known + at) * Block<W>::load(more + at)).store(target + at);
        }
      } else {
        const auto more =
            Block<W>::all(prior_.otherFactors[(next - kFirstOtherSlot) * (kMostAtoms + 1) + counts_[next]]);
        for (std::size_t at = 0; at < classes_; at += kBlock) (Block<W>::load(known + at) * more).store(target + at);
      }
    }
    return product(slot);
  }

  inline double dot(const double* a, const double* b, const double* c) const {
    auto sum = Block<W>::all(0);
    for (std::size_t at = 0; at < classes_; at += kBlock) {
      sum = sum + Block<W>::load(a + at) * Block<W>::load(b + at) * Block<W>::load(c + at);
    }
    return sum.sum();
  }

  inline bool isPromising(int slot) {
    if (slot >= kFirstOtherSlot)
      return prior_.otherFactors[(slot - kFirstOtherSlot) * (kMostAtoms + 1) + counts_[slot]] > 0;
    if (best_.floor() <= 0) return true;
    const double bound = dot(productFrom(slot + 1), factors(slot, counts_[slot]), row(kFirstBoundRow + slot));
    return bound * (1 + kRoundingMargin) > best_.floor();
  }

  inline void addNitrogens(const Rest& above) {
    Counts counts = counts_;
    // The nitrogen rule: in a molecule, the nominal mass tells whether N is odd.
    const bool isAnyParity = rules_.allow(counts, 1);
    const int skipped = isAnyParity ? 0 : (above.unsaturation + above.nominal + query_.least[kN]) & 1;
    for (Index nitrogens = query_.least[kN] + skipped; nitrogens <= query_.most[kN]; nitrogens += isAnyParity ? 1 : 2) {
      const Rest rest = without(above, kN, nitrogens);
      if (rest.defect < 0 || rest.nominal < kCarbonMass * query_.least[kC] || isOversaturated(rest)) break;
      const int most = static_cast<int>(std::min<double>(rest.defect, std::min(query_.most[kH], rest.nominal)));
      for (int carbons = (rest.nominal - most + kCarbonMass - 1) / kCarbonMass; carbons <= query_.most[kC]; carbons++) {
        const int hydrogens = rest.nominal - kCarbonMass * carbons;
        if (hydrogens < rest.defect - width_ || hydrogens < query_.least[kH]) break;
        const int bonds = rest.unsaturation + 2 * carbons - hydrogens;
        counts[kH] = hydrogens;
        counts[kC] = carbons;
        counts[kN] = nitrogens;
        if (carbons < query_.least[kC] || !rules_.allow(counts, bonds)) continue;
        const double* rings = row(kFirstRingRow + std::min((bonds + 1) / 2, kRingRows - 1));
        best_.offer(counts, dot(productFrom(kO), factors(kN, nitrogens), rings));
      }
    }
  }

  const MassQuery& query_;
  const ShortlistRules& rules_;
  const ClassPrior& prior_;
  Stop& stop_;
  std::size_t classes_;
  int top_;
  // What a hydrogen weighs more than 1, and the window's width in that unit.
  double excess_;
  double width_;
  std::array<int, kSlots> nominals_{};
  std::array<double, kSlots> defects_{};
  // Per unit of nominal mass: the most that the slots before one lower the defect, and that any slot raises it.
  std::array<double, kSlots + 1> reliefs_{};
  double mostDefect_ = 0;
  BestFormulas best_;
  Counts counts_{};
  Buffer<double> products_;
  int lowestKnown_;
};

}  // namespace

Shortlist sieve(const MassQuery& query, const ShortlistRules& rules, const ClassPrior& prior, Stop& stop) {
  return vectorized([&](auto width) { return Sieve<decltype(width)::value>(query, rules, prior, stop).run(); });
}

}  // namespace fragtree::chemistry
