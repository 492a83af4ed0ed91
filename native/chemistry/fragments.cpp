// A fragment is a skeleton (its atoms other than C and H) plus a hydrocarbon, which the mass all but dictates. So it is
// enough to list the skeletons below any root, once for all roots, and to complete each for each peak. That costs
// O(skeletons · peaks), and far less than decomposing the peaks over the whole alphabet.
#include "chemistry/fragments.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace fragtree::chemistry {
namespace {

constexpr int kCarbonMass = 12;
constexpr int kLeastUnsaturation = -3;

struct Skeleton {
  // With the most H and C that a root above it has.
  Counts counts;
  double mass;
};

class SkeletonList {
 public:
  Buffer<Skeleton> skeletons;

  // Skeletons with more atoms go first, so that each has heard from all those above it before it passes that on.
  bool build(const FragmentQuery& query, Stop& stop) {
    for (std::size_t root = 0; root < query.roots.size() / kSlots; root++) {
      offer(Formula::at(query.roots, root).counts(), query);
    }
    for (std::size_t atoms = byAtoms_.size(); atoms-- > 1;) {
      for (const Index number : byAtoms_[atoms]) {
        if (known_.size() > query.limit || stop.reachedAfter(kSlots)) return false;
        for (int slot = kN; slot < kSlots; slot++) {
          Counts smaller = skeletons[number].counts;
          if (smaller[slot]-- > 0) offer(smaller, query);
        }
      }
    }
    return true;
  }

 private:
  void offer(const Counts& counts, const FragmentQuery& query) {
    Counts bare = counts;
    bare[kH] = bare[kC] = 0;
    const auto number = static_cast<std::size_t>(known_.add(Formula::of(bare)));
    if (number < skeletons.size()) {
      Counts& known = skeletons[number].counts;
      known[kH] = std::max(known[kH], counts[kH]);
      known[kC] = std::max(known[kC], counts[kC]);
      return;
    }
    double mass = 0;
    std::size_t atoms = 0;
    for (int slot = kN; slot < kSlots; slot++) {
      mass += counts[slot] * query.masses[slot];
      atoms += counts[slot];
    }
    skeletons.push_back({counts, mass});
    if (atoms >= byAtoms_.size()) byAtoms_.resize(atoms + 1);
    byAtoms_[atoms].push_back(static_cast<Index>(number));
  }

  FormulaSet known_;
  std::vector<std::vector<Index>> byAtoms_;
};

// Carbon weighs exactly 12, so a hydrocarbon's excess over its nominal mass counts its hydrogens.
void complete(const Skeleton& skeleton, double low, double high, const FragmentQuery& query, Fragments& found) {
  const double excess = query.masses[kH] - 1;
  const double perExcess = 1 / excess;
  const int mostH = skeleton.counts[kH];
  const int mostC = skeleton.counts[kC];
  for (int nominal = static_cast<int>(high); nominal >= 0 && nominal + mostH * excess >= low; nominal--) {
    const int top = std::min({static_cast<int>((high - nominal) * perExcess), mostH, nominal});
    for (int carbons = (nominal - top + kCarbonMass - 1) / kCarbonMass; carbons <= mostC; carbons++) {
      const int hydrogens = nominal - kCarbonMass * carbons;
      if (hydrogens < 0 || nominal + hydrogens * excess < low) break;
      Counts counts = skeleton.counts;
      counts[kH] = hydrogens;
      counts[kC] = carbons;
      if (doubledUnsaturation(counts, query.bonds) < kLeastUnsaturation) continue;
      found.formulas.insert(found.formulas.end(), counts.begin(), counts.end());
    }
  }
}

}  // namespace

Fragments findFragments(const FragmentQuery& query, Stop& stop) {
  Fragments found;
  SkeletonList list;
  if (!list.build(query, stop)) return found;
  found.first.push_back(0);
  for (std::size_t peak = 0; peak < query.low.size(); peak++) {
    for (const Skeleton& skeleton : list.skeletons) {
      if (skeleton.mass > query.high[peak]) continue;
      complete(skeleton, query.low[peak] - skeleton.mass, query.high[peak] - skeleton.mass, query, found);
      if (found.formulas.size() > static_cast<std::size_t>(query.limit) * kSlots) return found;
    }
    found.first.push_back(static_cast<Index>(found.formulas.size() / kSlots));
    if (stop.reachedAfter(static_cast<std::int64_t>(list.skeletons.size()))) return found;
  }
  found.complete = true;
  return found;
}

}  // namespace fragtree::chemistry
