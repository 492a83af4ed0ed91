#include "chemistry/edge_scorer.hpp"

#include <limits>
#include <stdexcept>

namespace fragtree::chemistry {
namespace {

constexpr Index kLargestTrait = 1 << 20;

void require(bool condition) {
  if (!condition) throw std::invalid_argument("The arrays of the scored graph do not fit together");
}

bool isWithin(std::span<const Index> values, Index least, Index most) {
  return std::ranges::all_of(values, [&](Index value) { return least <= value && value <= most; });
}

// Returns the number of peaks.
Index check(const GraphInput& input) {
  require(input.first.size() >= 2 && input.first[0] == 0 && std::ranges::is_sorted(input.first));
  const std::size_t peaks = input.first.size() - 2;
  const auto vertices = static_cast<std::size_t>(input.first.back());
  const auto losses = static_cast<Index>(input.listedLosses.size() / kSlots);
  require(input.formulas.size() == vertices * kSlots && input.traits.size() == vertices * kTraits);
  require(input.errors.size() == vertices && input.scores.size() == vertices);
  require(input.gains.size() == peaks && input.errorScales.size() == peaks + 1);
  require(input.pairScores.size() == (peaks + 1) * peaks && input.errorCurve.size() == kErrorKnots);
  require(std::ssize(input.lossTables) == kListedStart + losses);
  require(input.differenceTables.size() == input.lossTables.size());
  require(isWithin(input.traits, -kLargestTrait, kLargestTrait) && isWithin(input.fittingLosses, 0, losses - 1));
  require(input.firstFitting.size() == peaks + 1);
  require(isWithin(input.firstFitting, 0, static_cast<Index>(input.fittingLosses.size())));
  return static_cast<Index>(peaks);
}

template <class T>
Buffer<T> copyOf(std::span<const T> values) {
  return {values.begin(), values.end()};
}

}  // namespace

EdgeScorer::EdgeScorer(const GraphInput& input)
    : peaks(check(input)),
      fragmentCount(input.first[peaks]),
      firstFitting_(copyOf(input.firstFitting)),
      fittingLosses_(copyOf(input.fittingLosses)),
      errorScales_(copyOf(input.errorScales)),
      pairScores_(copyOf(input.pairScores)),
      errorCurve_(copyOf(input.errorCurve)),
      lossTables_(copyOf(input.lossTables)),
      differenceTables_(copyOf(input.differenceTables)),
      peakBounds_(peaks, -std::numeric_limits<double>::infinity()),
      unlistedBound_(input.unlistedBound),
      ranges_(fragmentCount, {kNone, kNone}) {
  vertices.reserve(input.errors.size());
  for (Index peak = 0; peak <= peaks; peak++) {
    for (Index number = input.first[peak]; number < input.first[peak + 1]; number++) {
      Vertex vertex{Formula::at(input.formulas, number), input.errors[number], input.scores[number], {}, peak};
      std::copy_n(&input.traits[static_cast<std::size_t>(number) * kTraits], kTraits, vertex.traits.begin());
      vertices.push_back(vertex);
      if (peak < peaks) require(fragments_.add(vertex.formula) == number);
    }
  }
  for (Index loss = 0; loss < std::ssize(input.listedLosses) / kSlots; loss++) {
    require(listed_.add(Formula::at(input.listedLosses, loss)) == loss);
  }
  for (Index parent = 0; parent < peaks; parent++) {
    if (input.first[parent] == input.first[parent + 1]) continue;
    for (Index peak = 0; peak < parent; peak++) {
      peakBounds_[peak] = std::max(peakBounds_[peak], pairScore(parent, peak) + unlistedBound_);
    }
  }
}

void EdgeScorer::findListedEdges(Index child) {
  const Vertex& head = vertices[child];
  const auto start = static_cast<Index>(listedEdges_.size());
  for (Index place = firstFitting_[head.peak]; place < firstFitting_[head.peak + 1]; place++) {
    const Index parent = fragments_.find(head.formula + listed_[fittingLosses_[place]]);
    if (parent == kNone) continue;
    const Vertex& tail = vertices[parent];
    if (tail.peak <= head.peak || !tail.formula.contains(head.formula)) continue;
    listedEdges_.push_back({parent, edge(tail, head, lossBetween(tail, head))});
    for (Index at = static_cast<Index>(listedEdges_.size()) - 1; at > start; at--) {
      if (listedEdges_[at].score > listedEdges_[at - 1].score) std::swap(listedEdges_[at], listedEdges_[at - 1]);
    }
  }
  ranges_[child] = {start, static_cast<Index>(listedEdges_.size())};
}

}  // namespace fragtree::chemistry
