#pragma once

#include <span>

#include "chemistry/edge_scorer.hpp"
#include "chemistry/members.hpp"
#include "chemistry/peak_colors.hpp"
#include "chemistry/subformula_index.hpp"
#include "support/stop.hpp"

namespace fragtree::chemistry {

// lib/engine/chemistry-kernels.ts describes these results.
inline constexpr int kScreenValues = 5;

struct Choices {
  double bound = 0;
  double differences = 0;
  Buffer<Index> fragments;
  Buffer<double> directScores;
};

struct Subgraph {
  Buffer<Index> vertices;
  Buffer<Index> from;
  Buffer<Index> to;
  Buffer<double> weights;
  bool complete = false;

  void addEdge(Index tail, Index head, double weight) {
    from.push_back(tail);
    to.push_back(head);
    weights.push_back(weight);
  }
};

struct Narrowed {
  Subgraph graph;
  double bound = 0;
  // Pairs of parent and child.
  Buffer<Index> tree;
  double weight = 0;
};

// The fragmentation graph of all candidates of one spectrum. Edges are implicit (one formula contains the other) and
// are scored when they are looked at, because most candidates are ruled out after a look at a few.
class ScoredGraph {
 public:
  // Throws std::invalid_argument if the arrays do not fit together.
  explicit ScoredGraph(const GraphInput& input);

  Index peaks() const { return scorer_.peaks; }
  Index rootCount() const { return static_cast<Index>(scorer_.vertices.size()) - scorer_.fragmentCount; }

  // Three bounds on a root's best tree, each tighter and dearer than the last.
  Buffer<double> screen(std::span<const std::uint8_t> formulas, Stop& stop);
  double refine(Index root, double floor, Stop& stop);
  Narrowed narrow(Index root, double floor, Index mostEdges, Stop& stop);

  const Choices& choose(Index root);

  // The roots, then their fragments; and all edges but those that an edge from the root can replace at no loss.
  Subgraph extract(std::span<const Index> roots, Index mostEdges, Stop& stop);

 private:
  const Vertex& rootVertex(Index root) const { return scorer_.vertices[scorer_.fragmentCount + root]; }
  double edgeFromRoot(const Vertex& top, Index member) const;
  inline void select(Index root);
  double colorBound(Index peak) const;
  double boundSoFar() const;
  void chooseAmongCharges();
  inline double bestEdgeInto(Index peak) const;
  inline double refineAt(Index root, double floor, Stop& stop);

  EdgeScorer scorer_;
  PeakColors colors_;
  SubformulaIndex index_;
  Buffer<double> emphasis_, intensities_;
  Buffer<Index> firstVertex_;
  // Per peak: no edge scores more than this plus the score of its head.
  Buffer<double> lossBounds_;
  // The best edges into the peaks, for each root that was refined to the end; and per root, where its own start.
  Buffer<double> refined_;
  Buffer<Index> refinedAt_;

  // These belong to the root that was looked at last.
  Index selected_ = kNone;
  Members members_;
  // Per peak: a bound on its best edge, or 0, which is exact from peak `open_` on; and its best member's place.
  Buffer<double> bestEdges_;
  Index open_ = 0;
  Buffer<Index> leaders_;
  Choices choices_;
  // Per peak: the score of its choice's difference.
  Buffer<double> differences_;
  // Per member, the scores of its edge from the root and of its difference to it.
  Buffer<double> direct_, lacking_;
};

}  // namespace fragtree::chemistry
