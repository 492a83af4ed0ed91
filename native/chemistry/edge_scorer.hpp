#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "chemistry/curve.hpp"
#include "chemistry/fragment_scores.hpp"
#include "chemistry/listed_formulas.hpp"

namespace fragtree::chemistry {

inline constexpr int kListedStart = kElementSets + kTraits * kTraitValues + 1;

// lib/engine/chemistry-kernels.ts describes these arrays.
struct GraphInput {
  Ions ions;
  std::span<const Index> colors;
  std::span<const double> errors;
  std::span<const double> scores;
  std::span<const double> emphasis;
  std::span<const double> intensities;
  std::span<const double> errorScales;
  std::span<const double> pairScores;
  std::span<const std::uint8_t> listedLosses;
  std::span<const double> listedMasses;
  std::span<const double> errorCurve;
  std::span<const double> lossTables;
  std::span<const double> differenceTables;
  std::span<const double> differenceBounds;
  double unlistedBound;
};

// Twice the unsaturation less 2, the heteroatoms less the carbons, and the first less the carbons: all linear.
using Traits = std::array<std::int16_t, kTraits>;

struct Vertex {
  Formula formula;
  double error;
  Traits traits;
  std::int16_t peak;
};

// The entries of the tables that apply to a loss.
using Loss = std::array<Index, 2 + kTraits>;

// What the edges from one peak to another have in common.
struct PeakPair {
  Index parent;
  ListedFormulas::Range listed;
  double score;
  // No edge scores more than this plus the score of its head.
  double bound;
};

// The vertices of a spectrum, and the scores of the edges between them, before the emphasis.
class EdgeScorer {
 public:
  // Throws std::invalid_argument if the arrays do not fit together.
  explicit EdgeScorer(const GraphInput& input);

  Index peaks;
  Index fragmentCount;
  Buffer<Vertex> vertices;
  Buffer<double> scores;

  // The pairs that lead to a peak from other fragments, by falling bound.
  std::span<const PeakPair> pairsInto(Index peak) const {
    return {pairs_.data() + firstPair_[peak], pairs_.data() + firstPair_[peak + 1]};
  }
  const PeakPair& pairFromRoots(Index peak) const { return rootPairs_[peak]; }
  // No difference between a root with these elements and a fragment of this peak scores more.
  double differenceBound(unsigned elements, Index peak) const {
    return std::max(differenceBounds_[elements % kElementSets], listedDifferenceBounds_[peak]);
  }

  Loss lossBetween(const Vertex& parent, const Vertex& child, const PeakPair& pair) const {
    const Formula atoms = parent.formula - child.formula;
    Traits traits;
    for (int trait = 0; trait < kTraits; trait++) {
      traits[trait] = static_cast<std::int16_t>(parent.traits[trait] - child.traits[trait]);
    }
    return lossOf(atoms, traits, listed_.find(atoms, pair.listed));
  }

  // Without the score of its head.
  double edge(const Vertex& parent, const Vertex& child, const PeakPair& pair, const Loss& loss) const {
    return pair.score + errorScore(parent.error - child.error, parent.peak) + lookUp(lossTables_, loss);
  }
  double difference(const Loss& loss) const { return lookUp(differenceTables_, loss); }

 private:
  static Loss lossOf(Formula atoms, const Traits& traits, Index listed) {
    Loss loss{static_cast<Index>(atoms.elements() % kElementSets), kListedStart + listed};
    for (int trait = 0; trait < kTraits; trait++) {
      loss[2 + trait] =
          kElementSets + trait * kTraitValues + std::clamp(traits[trait] - kLeastTrait, 0, kTraitValues - 1);
    }
    return loss;
  }
  static double lookUp(const Buffer<double>& tables, const Loss& loss) {
    return tables[loss[0]] + tables[loss[1]] + (tables[loss[2]] + tables[loss[3]] + tables[loss[4]]);
  }
  double errorScore(double error, Index parentPeak) const {
    return onCurve<kErrorKnots>(errorCurve_.data(), std::sqrt(std::abs(error * errorScales_[parentPeak])));
  }
  void pairPeaks(const GraphInput& input);

  ListedFormulas listed_;
  Buffer<double> errorScales_, errorCurve_, lossTables_, differenceTables_, differenceBounds_, listedDifferenceBounds_;
  Buffer<PeakPair> pairs_, rootPairs_;
  Buffer<Index> firstPair_;
};

}  // namespace fragtree::chemistry
