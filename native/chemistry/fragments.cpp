// A fragment is a skeleton (its atoms other than C and H) plus a hydrocarbon. So it is enough to list the skeletons
// below any root, once for all roots. Carbon weighs exactly 12: a peak and a number of hydrogens therefore dictate the
// skeleton's mass modulo 12, by which the skeletons are sorted. The cost is O(skeletons + peaks · hydrogens), plus the
// skeletons that have the right residue, a tenth of all per peak at 10 ppm.
#include "chemistry/fragments.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "chemistry/skeletons.hpp"

namespace fragtree::chemistry {
namespace {

constexpr int kLeastUnsaturation = -3;

// The skeletons, in buckets by their mass modulo 12.
class ResidueIndex {
 public:
  ResidueIndex(const Buffer<Skeleton>& skeletons, const FragmentQuery& query)
      : query_(query),
        buckets_(std::bit_ceil(skeletons.size() + kLeastBuckets)),
        first_(buckets_ + 2, 0),
        entries_(skeletons.size()) {
    for (const Skeleton& skeleton : skeletons) first_[(stepOf(skeleton.mass) & (buckets_ - 1)) + 2]++;
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    for (const Skeleton& skeleton : skeletons) {
      entries_[first_[(stepOf(skeleton.mass) & (buckets_ - 1)) + 1]++] = skeleton;
      mostHydrogens_ = std::max<int>(mostHydrogens_, skeleton.counts[kH]);
    }
    for (int slot = kC; slot < kSlots; slot++) {
      if (query.masses[slot] > 0) bondsPerMass_ = std::max(bondsPerMass_, query.bonds[slot] / query.masses[slot]);
    }
  }

  // Appends the fragments with a mass in the window, and returns the work.
  std::int64_t complete(double low, double high, Buffer<std::uint8_t>& formulas) {
    std::int64_t work = 0;
    const double saturated = 2 - kLeastUnsaturation + bondsPerMass_ * high;
    for (int hydrogens = 0; hydrogens <= mostHydrogens_ && hydrogens <= saturated; hydrogens++) {
      const double top = high - hydrogens * query_.masses[kH];
      const double bottom = low - hydrogens * query_.masses[kH];
      if (top < 0) break;
      const std::size_t start = stepOf(std::max(bottom - kRoundingMargin, 0.0)) & (buckets_ - 1);
      const std::size_t end = (stepOf(top + kRoundingMargin) & (buckets_ - 1)) + 1;
      if (start < end) {
        work += match(first_[start], first_[end], hydrogens, bottom, top, formulas);
      } else {
        work += match(first_[start], first_[buckets_], hydrogens, bottom, top, formulas);
        work += match(0, first_[end], hydrogens, bottom, top, formulas);
      }
    }
    return work;
  }

 private:
  static constexpr std::size_t kLeastBuckets = 16;
  static constexpr double kRoundingMargin = 1e-7;

  std::size_t stepOf(double mass) const {
    return static_cast<std::size_t>(static_cast<std::int64_t>(mass * (static_cast<double>(buckets_) / kCarbonMass)));
  }

  // Without a branch, which could not be predicted: each row is written, and kept only if it fits.
  Index match(Index first, Index end, int hydrogens, double bottom, double top, Buffer<std::uint8_t>& formulas) const {
    std::size_t size = formulas.size();
    formulas.resize(size + static_cast<std::size_t>(end - first) * kSlots);
    std::uint8_t* rows = formulas.data();
    for (const Skeleton& skeleton : std::span(entries_).subspan(first, end - first)) {
      const int carbons = static_cast<int>((top - skeleton.mass) * (1.0 / kCarbonMass));
      const double mass = skeleton.mass + kCarbonMass * carbons;
      const int fits = static_cast<int>(mass >= bottom) & static_cast<int>(mass <= top) &
                       static_cast<int>(static_cast<unsigned>(carbons) <= skeleton.counts[kC]) &
                       static_cast<int>(hydrogens <= skeleton.counts[kH]) &
                       static_cast<int>(skeleton.unsaturation + 2 * carbons - hydrogens >= kLeastUnsaturation);
      std::memcpy(rows + size, skeleton.counts.data(), kSlots);
      rows[size + kH] = hydrogens;
      rows[size + kC] = carbons;
      size += static_cast<std::size_t>(fits) * kSlots;
    }
    formulas.resize(size);
    return end - first + 1;
  }

  const FragmentQuery& query_;
  std::size_t buckets_;
  Buffer<Index> first_;
  Buffer<Skeleton> entries_;
  int mostHydrogens_ = 0;
  double bondsPerMass_ = 0;
};

}  // namespace

Fragments findFragments(const FragmentQuery& query, Stop& stop) {
  Fragments found;
  const auto skeletons = listSkeletons(query, query.high.empty() ? -1 : std::ranges::max(query.high), stop);
  if (!skeletons) return found;
  ResidueIndex index(*skeletons, query);
  found.first.push_back(0);
  for (std::size_t peak = 0; peak < query.low.size(); peak++) {
    const std::int64_t work =
        query.low[peak] <= query.high[peak] ? index.complete(query.low[peak], query.high[peak], found.formulas) : 0;
    if (found.formulas.size() > static_cast<std::size_t>(query.limit) * kSlots || stop.reachedAfter(work)) return found;
    found.first.push_back(static_cast<Index>(found.formulas.size() / kSlots));
  }
  found.complete = true;
  return found;
}

}  // namespace fragtree::chemistry
