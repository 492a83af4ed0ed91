#include "chemistry/fragment_scores.hpp"

#include <cmath>
#include <stdexcept>

#include "chemistry/curve.hpp"
#include "chemistry/listed_formulas.hpp"

namespace fragtree::chemistry {

void requireFit(bool condition) {
  if (!condition) throw std::invalid_argument("The arrays of the scored graph do not fit together");
}

Index Ions::checkedPeaks() const {
  requireFit(first.size() >= 2 && first[0] == 0 && std::ranges::is_sorted(first));
  requireFit(formulas.size() == static_cast<std::size_t>(first.back()) * kSlots &&
             peakMasses.size() == first.size() - 1);
  return static_cast<Index>(first.size()) - 2;
}

FragmentScores scoreFragments(const Ions& ions, const FragmentTables& input) {
  const Index peaks = ions.checkedPeaks();
  requireFit(std::ssize(input.ratings) == ions.first[peaks] && std::ssize(input.errorScales) == peaks);
  requireFit(input.errorCurves.size() == input.errorScales.size() * kErrorKnots);
  requireFit(input.listed.size() == input.listedMasses.size() * kSlots);
  requireFit(input.tables.size() == kFragmentListStart + input.listedMasses.size());
  const ListedFormulas listed(input.listed, input.listedMasses);
  const double* byElements = input.tables.data();
  const double* byUnsaturation = byElements + kElementSets;
  const double* ratingCurve = byUnsaturation + kTraitValues;
  const double radical = ratingCurve[kRatingKnots];
  const double barePhosphorus = ratingCurve[kRatingKnots + 1];

  FragmentScores result{Buffer<double>(ions.first.back()), Buffer<double>(ions.first.back(), 0)};
  for (Index peak = 0; peak <= peaks; peak++) {
    double widest = 0;
    for (Index vertex = ions.first[peak]; vertex < ions.first[peak + 1]; vertex++) {
      result.errors[vertex] = ions.error(Formula::at(ions.formulas, vertex).counts(), peak);
      widest = std::max(widest, std::abs(result.errors[vertex]));
    }
    if (peak == peaks) break;
    const auto range = listed.between(ions.peakMasses[peak] - widest, ions.peakMasses[peak] + widest);
    const double* errorCurve = &input.errorCurves[static_cast<std::size_t>(peak) * kErrorKnots];
    for (Index vertex = ions.first[peak]; vertex < ions.first[peak + 1]; vertex++) {
      const Formula formula = Formula::at(ions.formulas, vertex);
      const Counts counts = formula.counts();
      const int unsaturation = doubledUnsaturation(counts, ions.bonds) - 2;
      result.scores[vertex] =
          onCurve<kErrorKnots>(errorCurve, std::sqrt(std::abs(result.errors[vertex] * input.errorScales[peak]))) +
          onCurve<kRatingKnots>(ratingCurve, (input.ratings[vertex] - kLeastRating) / kRatingStep) +
          byUnsaturation[std::clamp(unsaturation - kLeastTrait, 0, kTraitValues - 1)] +
          byElements[formula.elements() % kElementSets] + radical * static_cast<int>(unsaturation % 2 == 0) +
          barePhosphorus * static_cast<int>(counts[kO] < 2 * counts[kP]) +
          input.tables[kFragmentListStart + listed.find(formula, range)];
    }
  }
  return result;
}

}  // namespace fragtree::chemistry
