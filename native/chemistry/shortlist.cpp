#include "chemistry/shortlist.hpp"

#include <algorithm>
#include <limits>

#include "support/dispatch.hpp"

namespace fragtree::chemistry {
namespace {

struct Rated {
  Counts counts;
  double rating;
};

// Stable, so that ties keep the order of the decomposition.
void keepBest(Buffer<Rated>& list, std::size_t size) {
  std::ranges::stable_sort(list, std::greater{}, &Rated::rating);
  list.resize(std::min(list.size(), size));
}

double rate(const Network& network, const Counts& counts, int unsaturation) {
  return vectorized([&](auto width) { return network.rate<decltype(width)::value>(counts, unsaturation); });
}

}  // namespace

Shortlist shortlist(const MassQuery& query, const ShortlistRules& rules, const Network& network, Stop& stop) {
  Shortlist result;
  Buffer<Rated> best;
  const auto size = static_cast<std::size_t>(rules.size);
  double threshold = -std::numeric_limits<double>::infinity();
  const auto visit = [&](const std::array<Index, kMostElements>& row) {
    Counts counts{};
    std::copy_n(row.begin(), kSlots, counts.begin());
    const int unsaturation = doubledUnsaturation(counts, rules.bonds);
    if (rules.openShell ? unsaturation < -1 : unsaturation < 0 || unsaturation % 2 != 0) return true;
    const double rating = rate(network, counts, unsaturation);
    if (rating > threshold) best.push_back({counts, rating});
    if (best.size() == 2 * size) {
      keepBest(best, size);
      threshold = best.back().rating;
    }
    return true;
  };
  result.complete = Decomposition(query, stop, visit).run();
  keepBest(best, size);
  for (const auto& [counts, rating] : best) {
    result.formulas.insert(result.formulas.end(), counts.begin(), counts.end());
    result.ratings.push_back(rating);
  }
  return result;
}

Buffer<double> rateFormulas(std::span<const std::uint8_t> formulas, std::span<const Index, kSlots> bonds,
                            const Network& network) {
  Buffer<double> ratings(formulas.size() / kSlots);
  for (std::size_t row = 0; row < ratings.size(); row++) {
    const Counts counts = Formula::at(formulas, row).counts();
    ratings[row] = rate(network, counts, doubledUnsaturation(counts, bonds));
  }
  return ratings;
}

}  // namespace fragtree::chemistry
