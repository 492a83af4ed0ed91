#pragma once

#include <span>

#include "chemistry/edge_scorer.hpp"
#include "chemistry/members.hpp"
#include "chemistry/subformula_index.hpp"
#include "support/stop.hpp"

namespace fragtree::chemistry {

// lib/engine/chemistry-kernels.ts describes these results.
inline constexpr int kScreenValues = 4;

struct Glance {
  double bound = 0;
  double differences = 0;
  Buffer<Index> choices;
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

  // Four bounds on a root's best tree, each tighter and dearer than the last.
  Buffer<double> screen(std::span<const std::uint8_t> formulas, Stop& stop);
  const Glance& glance(Index root);
  double refine(Index root, double floor, Stop& stop);
  Narrowed narrow(Index root, double floor, Index mostEdges, Stop& stop);

  // The roots, then their fragments; and all edges but those that an edge from the root can replace at no loss.
  Subgraph extract(std::span<const Index> roots, Index mostEdges, Stop& stop);

 private:
  const Vertex& rootVertex(Index root) const { return scorer_.vertices[scorer_.fragmentCount + root]; }
  double edgeFromRoot(const Vertex& top, Index member) const;
  inline void glanceAt(Index root);
  inline double refineAt(double floor, Stop& stop);

  EdgeScorer scorer_;
  SubformulaIndex index_;
  Buffer<double> gains_, intensities_;
  // Per peak: no edge from another fragment scores more than this plus the score of its head.
  Buffer<double> hopes_;

  // These belong to the root that was glanced at last. The best edge into a peak, or 0, lies from reached_ to hoped_.
  Index glanced_ = kNone;
  Members members_;
  Glance glance_;
  Buffer<double> reached_, hoped_;
};

}  // namespace fragtree::chemistry
