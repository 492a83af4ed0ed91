#pragma once

#include <span>

#include "chemistry/formula.hpp"
#include "chemistry/subformula_index.hpp"
#include "support/stop.hpp"

namespace fragtree::chemistry {

// The sizes of the loss tables, as in lib/engine/chemistry-kernels.ts, which also describes the arrays below.
inline constexpr int kTraits = 3;
inline constexpr int kTraitValues = 48;
inline constexpr int kLeastTrait = -16;
inline constexpr int kElementSets = 1 << 12;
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
  std::span<const double> pairBounds;
  std::span<const std::uint8_t> listedLosses;
  std::span<const double> innerTables;
  std::span<const double> rootTables;
};

struct Screening {
  Buffer<double> bounds;
  Buffer<Index> choices;
  Buffer<double> directScores;
};

struct Subgraph {
  Buffer<Index> vertices;
  Buffer<Index> from;
  Buffer<Index> to;
  Buffer<double> weights;
  bool complete = false;
};

// The fragmentation graph of all candidates of one spectrum. Edges are implicit (one formula contains the other) and
// are scored when they are looked at, because most candidates are ruled out after a glance at a few.
class ScoredGraph {
 public:
  // Throws std::invalid_argument if the arrays do not fit together.
  explicit ScoredGraph(const GraphInput& input);

  Index rootCount() const { return static_cast<Index>(vertices_.size()) - fragmentCount_; }

  // For each root in turn, until the stop: a bound on its trees, and per peak the fragment with the best root edge.
  Screening screen(Stop& stop);
  // A tighter bound for one root. The work ends as soon as it is below `floor`.
  double refine(Index root, double floor, Stop& stop);
  // The roots, then their fragments; and all edges but those that an edge from the root can replace at no loss.
  Subgraph extract(std::span<const Index> roots, Index mostEdges, Stop& stop);

 private:
  struct Vertex {
    Formula formula;
    double error;
    double score;
    std::array<Index, kTraits> traits;
    Index peak;
  };

  double edgeScore(const Vertex& parent, const Vertex& child) const;
  std::size_t pair(Index parentPeak, Index peak) const { return static_cast<std::size_t>(parentPeak) * peaks_ + peak; }
  // Sets firstMember_ and memberFormulas_ from members_.
  void groupMembers();
  std::span<const Index> membersOf(Index peak) const;
  // Sets the members to a root's fragments and fills the three arrays per peak. Returns the bound.
  double glance(Index root);
  double bestInEdge(Index peak);
  // Calls visit(place in members_, score) for the edges into `child` that score above `floor`, which may rise
  // meanwhile.
  template <class Visit>
  void forEachParent(const Vertex& child, const double& floor, Visit visit);

  Index peaks_;
  Index fragmentCount_;
  Buffer<Vertex> vertices_;
  SubformulaIndex index_;
  FormulaSet listed_;
  Buffer<double> gains_, errorScales_, pairScores_, pairBounds_, innerTables_, rootTables_;
  // Per peak: no edge from another fragment adds more to a fragment's own score.
  Buffer<double> inBounds_;

  Buffer<Index> members_, firstMember_, choices_, hits_;
  Buffer<Formula> memberFormulas_;
  Buffer<double> direct_, hoped_;
};

}  // namespace fragtree::chemistry
