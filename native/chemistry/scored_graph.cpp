// Both bounds rest on one fact: a colourful tree has at most one edge into each peak, so it weighs no more than the
// sum, over the peaks, of the best such edge or 0. `glance` scores the edges from the root and those with a listed
// loss, and bounds the rest, in about O(fragments). `refine` scores the rest too, peak by peak, in O(fragments²) at
// worst.
#include "chemistry/scored_graph.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace fragtree::chemistry {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

Buffer<Formula> fragmentFormulas(const EdgeScorer& scorer) {
  Buffer<Formula> formulas(scorer.fragmentCount);
  for (Index number = 0; number < scorer.fragmentCount; number++) formulas[number] = scorer.vertices[number].formula;
  return formulas;
}

}  // namespace

ScoredGraph::ScoredGraph(const GraphInput& input)
    : scorer_(input), index_(fragmentFormulas(scorer_)), gains_(input.gains.begin(), input.gains.end()) {}

void ScoredGraph::groupMembers() {
  firstMember_.assign(scorer_.peaks + 1, 0);
  memberFormulas_.clear();
  hits_.resize(members_.size());
  for (const Index member : members_) {
    firstMember_[scorer_.vertices[member].peak + 1]++;
    memberFormulas_.push_back(scorer_.vertices[member].formula);
  }
  for (Index peak = 0; peak < scorer_.peaks; peak++) firstMember_[peak + 1] += firstMember_[peak];
}

double ScoredGraph::glance(Index root) {
  const Vertex& top = scorer_.vertices[scorer_.fragmentCount + root];
  index_.find(top.formula, members_);
  glances_.assign(scorer_.peaks, {});
  for (const Index member : members_) {
    const Vertex& child = scorer_.vertices[member];
    const Loss loss = scorer_.lossBetween(top, child);
    const double score = scorer_.edge(top, child, loss);
    const double difference = scorer_.difference(loss);
    Glance& seen = glances_[child.peak];
    if (score + difference > seen.direct + seen.difference) {
      seen.choice = member;
      seen.direct = score;
      seen.difference = difference;
    }
    seen.reached = std::max(seen.reached, score);
    for (const auto [parent, listedScore] : scorer_.listedEdges(member)) {
      if (listedScore <= seen.reached) break;
      if (top.formula.contains(scorer_.vertices[parent].formula)) seen.reached = listedScore;
    }
    seen.hoped = std::max({seen.hoped, seen.reached, scorer_.unlistedBound(child)});
  }
  double bound = 0;
  for (Index peak = 0; peak < scorer_.peaks; peak++) bound += gains_[peak] * glances_[peak].hoped;
  return bound;
}

Screening ScoredGraph::screen(Stop& stop) {
  Screening result;
  for (Index root = 0; root < rootCount(); root++) {
    result.bounds.push_back(glance(root));
    double differences = 0;
    for (Index peak = 0; peak < scorer_.peaks; peak++) {
      result.choices.push_back(glances_[peak].choice);
      result.directScores.push_back(glances_[peak].direct);
      differences += gains_[peak] * glances_[peak].difference;
    }
    result.differenceScores.push_back(differences);
    if (stop.reachedAfter(static_cast<std::int64_t>(members_.size()) + scorer_.fragmentCount / 64)) break;
  }
  return result;
}

template <class Visit>
void ScoredGraph::forEachUnlisted(const Vertex& child, const double& floor, Visit visit) {
  if (scorer_.unlistedBound(child) <= floor) return;
  const Formula part = child.formula;
  const Formula* formulas = memberFormulas_.data();
  Index* hits = hits_.data();
  Index count = 0;
  for (Index peak = child.peak + 1; peak < scorer_.peaks; peak++) {
    if (scorer_.unlistedBound(peak, child) <= floor) continue;
    // Without a branch, which could not be predicted.
    for (Index place = firstMember_[peak], end = firstMember_[peak + 1]; place < end; place++) {
      hits[count] = place;
      count += static_cast<Index>(formulas[place].contains(part));
    }
  }
  for (const Index place : std::span(hits, count)) {
    const Vertex& parent = scorer_.vertices[members_[place]];
    const Loss loss = scorer_.lossBetween(parent, child);
    const double score = scorer_.edge(parent, child, loss);
    if (score > floor && !loss.isListed()) visit(members_[place], score);
  }
}

double ScoredGraph::bestInEdge(Index peak) {
  double best = glances_[peak].reached;
  for (Index place = firstMember_[peak]; place < firstMember_[peak + 1]; place++) {
    forEachUnlisted(scorer_.vertices[members_[place]], best, [&](Index /*parent*/, double score) { best = score; });
  }
  return best;
}

double ScoredGraph::refine(Index root, double floor, Stop& stop) {
  double bound = glance(root);
  groupMembers();
  // Heavy peaks have the fewest parents to try.
  for (Index peak = scorer_.peaks - 1; peak >= 0 && bound >= floor; peak--) {
    if (stop.reachedAfter(static_cast<std::int64_t>(members_.size()))) break;
    bound -= gains_[peak] * (glances_[peak].hoped - bestInEdge(peak));
  }
  return bound;
}

// The root is in every tree, and contains every fragment of the tree. So a fragment whose edge is no better than the
// one from the root can hang there instead, and leaving such edges out keeps the optimum.
Subgraph ScoredGraph::extract(std::span<const Index> roots, Index mostEdges, Stop& stop) {
  Subgraph graph;
  Buffer<double> worstRootEdge;
  Buffer<Index> placeOf(scorer_.fragmentCount, kNone);
  const auto isOver = [&] {
    return static_cast<Index>(graph.from.size()) > mostEdges ||
           stop.reachedAfter(static_cast<std::int64_t>(members_.size()));
  };
  const auto addEdge = [&](Index from, Index to, const Vertex& child, double score) {
    graph.from.push_back(from);
    graph.to.push_back(to);
    graph.weights.push_back(gains_[child.peak] * score);
  };

  for (const Index root : roots) {
    if (root < 0 || root >= rootCount()) throw std::invalid_argument("There is no such root");
    graph.vertices.push_back(scorer_.fragmentCount + root);
    worstRootEdge.push_back(kInfinity);
  }
  const auto rootTotal = static_cast<Index>(roots.size());
  for (Index place = 0; place < rootTotal; place++) {
    const Vertex& top = scorer_.vertices[graph.vertices[place]];
    index_.find(top.formula, members_);
    for (const Index member : members_) {
      if (placeOf[member] == kNone) {
        placeOf[member] = static_cast<Index>(graph.vertices.size());
        graph.vertices.push_back(member);
        worstRootEdge.push_back(kInfinity);
      }
      const Vertex& child = scorer_.vertices[member];
      const double score = scorer_.edge(top, child, scorer_.lossBetween(top, child));
      worstRootEdge[placeOf[member]] = std::min(worstRootEdge[placeOf[member]], score);
      addEdge(place, placeOf[member], child, score);
    }
    if (isOver()) return graph;
  }

  members_.assign(graph.vertices.begin() + rootTotal, graph.vertices.end());
  std::ranges::sort(members_);
  groupMembers();
  for (const Index member : members_) {
    const Vertex& child = scorer_.vertices[member];
    const double floor = worstRootEdge[placeOf[member]];
    const auto add = [&](Index parent, double score) { addEdge(placeOf[parent], placeOf[member], child, score); };
    for (const auto [parent, score] : scorer_.listedEdges(member)) {
      if (score > floor && placeOf[parent] != kNone) add(parent, score);
    }
    forEachUnlisted(child, floor, add);
    if (isOver()) return graph;
  }
  graph.complete = true;
  return graph;
}

}  // namespace fragtree::chemistry
