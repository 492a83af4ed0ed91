#pragma once

#include <limits>
#include <span>

#include "chemistry/edge_scorer.hpp"
#include "chemistry/subformula_index.hpp"
#include "support/stop.hpp"

namespace fragtree::chemistry {

struct Screening {
  Buffer<double> bounds;
  Buffer<Index> choices;
  Buffer<double> directScores;
  Buffer<double> differenceScores;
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

  Index rootCount() const { return static_cast<Index>(scorer_.vertices.size()) - scorer_.fragmentCount; }

  // For each root in turn, until the stop: a bound on its trees, and per peak its likeliest fragment.
  Screening screen(Stop& stop);
  // A tighter bound for one root. The work ends as soon as it is below `floor`.
  double refine(Index root, double floor, Stop& stop);
  // The roots, then their fragments; and all edges but those that an edge from the root can replace at no loss.
  Subgraph extract(std::span<const Index> roots, Index mostEdges, Stop& stop);

 private:
  // What a glance at a root says about one peak.
  struct Glance {
    Index choice = kNone;
    double direct = -std::numeric_limits<double>::infinity();
    double difference = 0;
    // The best edge into the peak, or 0, lies between these.
    double reached = 0;
    double hoped = 0;
  };

  // Sets firstMember_ and memberFormulas_ from members_.
  void groupMembers();
  // Sets the members to a root's fragments and fills glances_. Returns the bound.
  double glance(Index root);
  double bestInEdge(Index peak);
  // Calls visit(parent, score) for the members' edges into `child` that have an unlisted loss and score above `floor`,
  // which may rise meanwhile.
  template <class Visit>
  void forEachUnlisted(const Vertex& child, const double& floor, Visit visit);

  EdgeScorer scorer_;
  SubformulaIndex index_;
  Buffer<double> gains_;

  Buffer<Index> members_, firstMember_, hits_;
  Buffer<Formula> memberFormulas_;
  Buffer<Glance> glances_;
};

}  // namespace fragtree::chemistry
