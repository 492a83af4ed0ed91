#include "chemistry/shortlist.hpp"

namespace fragtree::chemistry {

Shortlist shortlist(const MassQuery& query, const ShortlistRules& rules, Network network, Stop& stop) {
  constexpr std::size_t kBatch = 256;
  BestFormulas best(rules);
  Buffer<std::uint8_t> waiting;
  const auto rateWaiting = [&] {
    const Buffer<double> ratings = rateFormulas(waiting, rules.bonds, network);
    for (std::size_t row = 0; row < ratings.size(); row++) best.offer(Formula::at(waiting, row).counts(), ratings[row]);
    waiting.clear();
  };
  const auto visit = [&](const std::array<Index, kMostElements>& row) {
    Counts counts{};
    std::copy_n(row.begin(), kSlots, counts.begin());
    if (!rules.allow(counts, doubledUnsaturation(counts, rules.bonds))) return true;
    waiting.insert(waiting.end(), counts.begin(), counts.end());
    if (waiting.size() == kBatch * kSlots) rateWaiting();
    return true;
  };
  const bool complete = Decomposition(query, stop, visit).run();
  rateWaiting();
  return best.take(complete);
}

}  // namespace fragtree::chemistry
