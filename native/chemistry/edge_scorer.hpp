#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "chemistry/formula.hpp"

namespace fragtree::chemistry {

// The sizes of the loss tables, as in lib/engine/chemistry-kernels.ts, which also describes the arrays below.
inline constexpr int kTraits = 3;
inline constexpr int kTraitValues = 48;
inline constexpr int kLeastTrait = -16;
inline constexpr int kElementSets = 1 << 12;
inline constexpr int kListedStart = kElementSets + kTraits * kTraitValues + 1;
inline constexpr int kErrorKnots = 10;

struct GraphInput {
  std::span<const std::uint8_t> formulas;
  std::span<const Index> first;
  std::span<const double> errors;
  std::span<const double> scores;
  std::span<const Index> traits;
  std::span<const double> gains;
  std::span<const double> errorScales;
  std::span<const double> pairScores;
  std::span<const std::uint8_t> listedLosses;
  std::span<const Index> firstFitting;
  std::span<const Index> fittingLosses;
  std::span<const double> errorCurve;
  std::span<const double> lossTables;
  std::span<const double> differenceTables;
  double unlistedBound;
};

struct Vertex {
  Formula formula;
  double error;
  double score;
  std::array<Index, kTraits> traits;
  Index peak;
};

// The entries of the tables that apply to a loss.
struct Loss {
  std::array<Index, 2 + kTraits> entries;

  bool isListed() const { return entries[1] >= kListedStart; }
};

struct ListedEdge {
  Index parent;
  double score;
};

// The vertices of a spectrum, and the scores of the edges between them, before the gains.
class EdgeScorer {
 public:
  // Throws std::invalid_argument if the arrays do not fit together.
  explicit EdgeScorer(const GraphInput& input);

  Index peaks;
  Index fragmentCount;
  Buffer<Vertex> vertices;

  Loss lossBetween(const Vertex& parent, const Vertex& child) const {
    const Formula atoms = parent.formula - child.formula;
    Loss loss{{static_cast<Index>(atoms.elements() % kElementSets), kListedStart + listed_.find(atoms)}};
    for (int trait = 0; trait < kTraits; trait++) {
      const int value = std::clamp(parent.traits[trait] - child.traits[trait] - kLeastTrait, 0, kTraitValues - 1);
      loss.entries[2 + trait] = kElementSets + trait * kTraitValues + value;
    }
    return loss;
  }

  double edge(const Vertex& parent, const Vertex& child, const Loss& loss) const {
    const double scaled = std::sqrt(std::abs((parent.error - child.error) * errorScales_[parent.peak]));
    const double place = scaled < kErrorKnots - 1 ? scaled : kErrorKnots - 1;
    const int knot = std::min(static_cast<int>(place), kErrorKnots - 2);
    const double error = errorCurve_[knot] + (place - knot) * (errorCurve_[knot + 1] - errorCurve_[knot]);
    return child.score + pairScore(parent.peak, child.peak) + error + lookUp(lossTables_, loss);
  }

  double difference(const Loss& loss) const { return lookUp(differenceTables_, loss); }

  // No edge with an unlisted loss scores more: from one peak, or from any fragment.
  double unlistedBound(Index parentPeak, const Vertex& child) const {
    return child.score + (pairScore(parentPeak, child.peak) + unlistedBound_);
  }
  double unlistedBound(const Vertex& child) const { return child.score + peakBounds_[child.peak]; }

  // The edges from other fragments whose loss is listed, best first. The span holds until the next call.
  std::span<const ListedEdge> listedEdges(Index child) {
    if (ranges_[child].first == kNone) findListedEdges(child);
    return {listedEdges_.data() + ranges_[child].first, listedEdges_.data() + ranges_[child].second};
  }

 private:
  static double lookUp(const Buffer<double>& tables, const Loss& loss) {
    double sum = 0;
    for (const Index entry : loss.entries) sum += tables[entry];
    return sum;
  }
  double pairScore(Index parentPeak, Index peak) const {
    return pairScores_[static_cast<std::size_t>(parentPeak) * peaks + peak];
  }
  void findListedEdges(Index child);

  FormulaSet fragments_, listed_;
  Buffer<Index> firstFitting_, fittingLosses_;
  Buffer<double> errorScales_, pairScores_, errorCurve_, lossTables_, differenceTables_, peakBounds_;
  double unlistedBound_;
  Buffer<std::pair<Index, Index>> ranges_;
  Buffer<ListedEdge> listedEdges_;
};

}  // namespace fragtree::chemistry
