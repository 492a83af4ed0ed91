#pragma once

#include <span>

#include "chemistry/edge_scorer.hpp"

namespace fragtree::chemistry {

// The fragments of one root, or of several, by peak. Each has a place, and places rise with the vertices.
struct Members {
  Buffer<Index> vertices;
  Buffer<Formula> formulas;
  // The places of peak p are first[p] … first[p + 1] − 1.
  Buffer<Index> first;

  Index size() const { return static_cast<Index>(vertices.size()); }

  // The vertices must rise.
  inline void assign(const EdgeScorer& scorer, std::span<const Index> members) {
    vertices.resize(members.size());
    std::ranges::copy(members, vertices.begin());
    first.assign(scorer.peaks + 1, 0);
    formulas.resize(vertices.size());
    for (Index place = 0; place < size(); place++) {
      const Vertex& vertex = scorer.vertices[vertices[place]];
      first[vertex.peak + 1] = place + 1;
      formulas[place] = vertex.formula;
    }
    for (Index peak = 0; peak < scorer.peaks; peak++) first[peak + 1] = std::max(first[peak + 1], first[peak]);
  }

  // Calls visit(parent's place, score) for the edges from other members into the one at `place` that score above
  // `floor`, which may rise meanwhile. Pairs of peaks come by falling bound, so a high floor ends the walk early.
  template <class Visit>
  inline void forEachEdgeInto(const EdgeScorer& scorer, Index place, const double& floor, Visit visit) const {
    const Vertex& child = scorer.vertices[vertices[place]];
    const double own = scorer.scores[vertices[place]];
    for (const PeakPair& pair : scorer.pairsInto(child.peak)) {
      if (own + pair.bound <= floor) return;
      for (Index above = first[pair.parent], end = first[pair.parent + 1]; above < end; above++) {
        if (!formulas[above].contains(child.formula)) continue;
        const Vertex& parent = scorer.vertices[vertices[above]];
        const double score = own + scorer.edge(parent, child, pair, scorer.lossBetween(parent, child, pair));
        if (score > floor) visit(above, score);
      }
    }
  }
};

}  // namespace fragtree::chemistry
