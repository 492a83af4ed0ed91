#include "chemistry/edge_scorer.hpp"

#include <limits>

namespace fragtree::chemistry {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr Index kMostPeaks = 1000;
constexpr double kLargestScore = 1e100;
// The error of a listed loss follows from its two peaks, but for rounding, which the square root magnifies.
constexpr double kRoundingMargin = 1e-6;

bool isModerate(std::span<const double> values) {
  bool result = true;
  for (const double value : values) result &= std::abs(value) <= kLargestScore;
  return result;
}

// Returns the number of peaks.
Index check(const GraphInput& input) {
  const Index peaks = input.ions.checkedPeaks();
  const Index vertices = input.ions.first.back();
  requireFit(peaks <= kMostPeaks && std::ssize(input.errors) == vertices && std::ssize(input.scores) == vertices);
  requireFit(std::ssize(input.colors) == peaks);
  requireFit(std::ssize(input.emphasis) == peaks && std::ssize(input.intensities) == peaks);
  requireFit(std::ssize(input.errorScales) == peaks + 1 && std::ssize(input.pairScores) == (peaks + 1) * peaks);
  requireFit(input.listedLosses.size() == input.listedMasses.size() * kSlots && input.errorCurve.size() == kErrorKnots);
  requireFit(input.lossTables.size() == kListedStart + input.listedMasses.size());
  requireFit(input.differenceTables.size() == input.lossTables.size() && input.differenceBounds.size() == kElementSets);
  // Bounds are sorted, which NaN would derail.
  requireFit(isModerate(input.pairScores) && isModerate(input.errorCurve) && isModerate(input.lossTables) &&
             std::abs(input.unlistedBound) <= kLargestScore);
  return peaks;
}

Traits traitsOf(const Counts& counts, Bonds bonds) {
  const int unsaturation = doubledUnsaturation(counts, bonds) - 2;
  const int heteroatoms = counts[kN] + counts[kO] + counts[kP] + counts[kS];
  return {static_cast<std::int16_t>(unsaturation), static_cast<std::int16_t>(heteroatoms - counts[kC]),
          static_cast<std::int16_t>(unsaturation - counts[kC])};
}

Buffer<double> copyOf(std::span<const double> values) {
  Buffer<double> copy(values.size());
  std::ranges::copy(values, copy.begin());
  return copy;
}

}  // namespace

EdgeScorer::EdgeScorer(const GraphInput& input)
    : peaks(check(input)),
      fragmentCount(input.ions.first[peaks]),
      vertices(input.errors.size()),
      scores(copyOf(input.scores)),
      listed_(input.listedLosses, input.listedMasses),
      errorScales_(copyOf(input.errorScales)),
      errorCurve_(copyOf(input.errorCurve)),
      lossTables_(copyOf(input.lossTables)),
      differenceTables_(copyOf(input.differenceTables)),
      differenceBounds_(copyOf(input.differenceBounds)),
      listedDifferenceBounds_(peaks, -kInfinity) {
  const Ions& ions = input.ions;
  for (Index peak = 0; peak <= peaks; peak++) {
    for (Index number = ions.first[peak]; number < ions.first[peak + 1]; number++) {
      const Formula formula = Formula::at(ions.formulas, number);
      vertices[number] = {formula, input.errors[number], traitsOf(formula.counts(), ions.bonds),
                          static_cast<std::int16_t>(peak)};
    }
  }
  pairPeaks(input);
}

// A loss weighs the distance of its peaks less the difference of its ends' errors. So the range of errors at each peak
// tells which listed losses a pair can have, and what each would score. The cost is O(peaks² · log(listed losses)).
void EdgeScorer::pairPeaks(const GraphInput& input) {
  const Ions& ions = input.ions;
  Buffer<double> least(peaks + 1, kInfinity);
  Buffer<double> most(peaks + 1, -kInfinity);
  for (const Vertex& vertex : vertices) {
    least[vertex.peak] = std::min(least[vertex.peak], vertex.error);
    most[vertex.peak] = std::max(most[vertex.peak], vertex.error);
  }
  const auto pairOf = [&](Index parent, Index peak) {
    const double distance = ions.peakMasses[parent] - ions.peakMasses[peak];
    const auto range =
        listed_.between(distance - (most[parent] - least[peak]), distance - (least[parent] - most[peak]));
    double bound = input.unlistedBound;
    for (Index place = range.first; place < range.end; place++) {
      const Loss loss = lossOf(listed_[place], traitsOf(listed_[place].counts(), ions.bonds), place);
      bound = std::max(bound, errorScore(distance - listed_.mass(place), parent) + lookUp(lossTables_, loss));
      if (parent == peaks) listedDifferenceBounds_[peak] = std::max(listedDifferenceBounds_[peak], difference(loss));
    }
    const double score = input.pairScores[static_cast<std::size_t>(parent) * peaks + peak];
    return PeakPair{parent, range, score, score + bound + kRoundingMargin};
  };
  const auto isEmpty = [&](Index peak) { return ions.first[peak] == ions.first[peak + 1]; };
  firstPair_.push_back(0);
  for (Index peak = 0; peak < peaks; peak++) {
    rootPairs_.push_back(pairOf(peaks, peak));
    for (Index parent = peak + 1; parent < peaks && !isEmpty(peak); parent++) {
      if (!isEmpty(parent)) pairs_.push_back(pairOf(parent, peak));
    }
    std::sort(pairs_.begin() + firstPair_.back(), pairs_.end(), [](const PeakPair& a, const PeakPair& b) {
      return a.bound > b.bound || (a.bound == b.bound && a.parent < b.parent);
    });
    firstPair_.push_back(static_cast<Index>(pairs_.size()));
  }
}

}  // namespace fragtree::chemistry
