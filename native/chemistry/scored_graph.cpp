// The bounds rest on one fact: a colourful tree has at most one edge into each peak, so it weighs no more than the sum,
// over the peaks, of the best such edge or 0.
// - `screen` scores no edge: it adds each peak's hope to the best of the root's fragments. O(its fragments).
// - `glance` scores the edges from the root too, in a few times as long.
// - `refine` scores the others until their hopes are too low: mostly a few per fragment, and all at worst.
#include "chemistry/scored_graph.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "chemistry/narrowing.hpp"
#include "support/dispatch.hpp"

namespace fragtree::chemistry {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

}  // namespace

ScoredGraph::ScoredGraph(const GraphInput& input)
    : scorer_(input),
      index_(input.ions.formulas.first(static_cast<std::size_t>(scorer_.fragmentCount) * kSlots)),
      gains_(input.gains.begin(), input.gains.end()),
      intensities_(input.intensities.begin(), input.intensities.end()) {
  for (Index peak = 0; peak < peaks(); peak++) {
    const auto pairs = scorer_.pairsInto(peak);
    hopes_.push_back(pairs.empty() ? -kInfinity : pairs[0].hope);
  }
}

Buffer<double> ScoredGraph::screen(std::span<const std::uint8_t> formulas, Stop& stop) {
  Buffer<double> result;
  Buffer<double> best(peaks());
  Buffer<std::int16_t> peakOf(scorer_.fragmentCount);
  for (Index number = 0; number < scorer_.fragmentCount; number++) peakOf[number] = scorer_.vertices[number].peak;
  vectorized([&](auto /*width*/) {
    for (std::size_t row = 0; row < formulas.size() / kSlots; row++) {
      const Formula whole = Formula::at(formulas, row);
      const auto members = index_.find(whole);
      std::ranges::fill(best, -kInfinity);
      // From both ends at once: neighbours mostly share their peak, and would wait for each other's stores.
      const std::size_t half = (members.size() + 1) / 2;
      for (std::size_t place = 0; place < half; place++) {
        for (const Index member : {members[place], members[members.size() - 1 - place]}) {
          best[peakOf[member]] = std::max(best[peakOf[member]], scorer_.scores[member]);
        }
      }
      const unsigned elements = whole.elements();
      double bound = 0;
      double value = 0;
      double explained = 0;
      double intensity = 0;
      for (Index peak = 0; peak < peaks(); peak++) {
        if (best[peak] == -kInfinity) continue;
        const double edge = best[peak] + std::max(hopes_[peak], scorer_.pairFromRoots(peak).hope);
        bound += gains_[peak] * (std::max(edge, 0.0) + scorer_.differenceHope(elements, peak));
        value += gains_[peak] * std::max(best[peak], 0.0);
        explained++;
        intensity += intensities_[peak];
      }
      result.insert(result.end(), {bound, value, explained, intensity});
      if (stop.reachedAfter(std::ssize(members) + scorer_.fragmentCount / 64)) break;
    }
  });
  return result;
}

double ScoredGraph::edgeFromRoot(const Vertex& top, Index member) const {
  const Vertex& child = scorer_.vertices[member];
  const PeakPair& pair = scorer_.pairFromRoots(child.peak);
  return scorer_.scores[member] + scorer_.edge(top, child, pair, scorer_.lossBetween(top, child, pair));
}

inline void ScoredGraph::glanceAt(Index root) {
  if (glanced_ == root) return;
  glanced_ = root;
  const Vertex& top = rootVertex(root);
  members_.assign(scorer_, index_.find(top.formula));
  glance_.choices.assign(peaks(), kNone);
  glance_.directScores.assign(peaks(), -kInfinity);
  reached_.assign(peaks(), 0);
  hoped_.assign(peaks(), 0);
  glance_.bound = glance_.differences = 0;
  for (Index peak = 0; peak < peaks(); peak++) {
    const PeakPair& pair = scorer_.pairFromRoots(peak);
    double best = -kInfinity;
    double direct = -kInfinity;
    double difference = 0;
    double reached = 0;
    Index choice = kNone;
    for (Index place = members_.first[peak]; place < members_.first[peak + 1]; place++) {
      const Index member = members_.vertices[place];
      const Vertex& child = scorer_.vertices[member];
      const Loss loss = scorer_.lossBetween(top, child, pair);
      const double score = scorer_.scores[member] + scorer_.edge(top, child, pair, loss);
      const double lacking = scorer_.difference(loss);
      const bool isBetter = score + lacking > direct + difference;
      choice = isBetter ? member : choice;
      direct = isBetter ? score : direct;
      difference = isBetter ? lacking : difference;
      reached = std::max(reached, score);
      best = std::max(best, scorer_.scores[member]);
    }
    glance_.choices[peak] = choice;
    glance_.directScores[peak] = direct;
    reached_[peak] = reached;
    hoped_[peak] = std::max(reached, best + hopes_[peak]);
    glance_.bound += gains_[peak] * hoped_[peak];
    glance_.differences += gains_[peak] * difference;
  }
}

const Glance& ScoredGraph::glance(Index root) {
  vectorized([&](auto /*width*/) { glanceAt(root); });
  return glance_;
}

inline double ScoredGraph::refineAt(double floor, Stop& stop) {
  double bound = 0;
  for (Index peak = 0; peak < peaks(); peak++) bound += gains_[peak] * hoped_[peak];
  // Heavy peaks have the fewest parents to try.
  for (Index peak = peaks() - 1; peak >= 0 && bound >= floor; peak--) {
    if (hoped_[peak] <= reached_[peak]) continue;
    if (stop.reachedAfter(members_.size())) break;
    double best = reached_[peak];
    for (Index place = members_.first[peak]; place < members_.first[peak + 1]; place++) {
      members_.forEachEdgeInto(scorer_, place, best, [&](Index /*parent*/, double score) { best = score; });
    }
    bound -= gains_[peak] * (hoped_[peak] - best);
    reached_[peak] = hoped_[peak] = best;
  }
  return bound;
}

double ScoredGraph::refine(Index root, double floor, Stop& stop) {
  glance(root);
  return vectorized([&](auto /*width*/) { return refineAt(floor, stop); });
}

Narrowed ScoredGraph::narrow(Index root, double floor, Index mostEdges, Stop& stop) {
  refine(root, -kInfinity, stop);
  Buffer<double> direct(members_.size());
  for (Index place = 0; place < members_.size(); place++) {
    direct[place] = edgeFromRoot(rootVertex(root), members_.vertices[place]);
  }
  return narrowGraph({scorer_, members_, scorer_.fragmentCount + root, direct, gains_, hoped_}, floor, mostEdges, stop);
}

// The root is in every tree, and contains every fragment of the tree. So a fragment whose edge is no better than the
// one from the root can hang there instead, and leaving such edges out keeps the optimum.
Subgraph ScoredGraph::extract(std::span<const Index> roots, Index mostEdges, Stop& stop) {
  Subgraph graph;
  Buffer<double> worstRootEdge;
  Buffer<Index> placeOf(scorer_.fragmentCount, kNone);
  const auto isOver = [&] {
    return std::ssize(graph.from) > mostEdges || stop.reachedAfter(std::ssize(graph.vertices));
  };

  for (const Index root : roots) {
    if (root < 0 || root >= rootCount()) throw std::invalid_argument("There is no such root");
    graph.vertices.push_back(scorer_.fragmentCount + root);
    worstRootEdge.push_back(kInfinity);
  }
  const auto rootTotal = static_cast<Index>(roots.size());
  for (Index place = 0; place < rootTotal; place++) {
    const Vertex& top = rootVertex(roots[place]);
    for (const Index member : index_.find(top.formula)) {
      if (placeOf[member] == kNone) {
        placeOf[member] = static_cast<Index>(graph.vertices.size());
        graph.vertices.push_back(member);
        worstRootEdge.push_back(kInfinity);
      }
      const double score = edgeFromRoot(top, member);
      worstRootEdge[placeOf[member]] = std::min(worstRootEdge[placeOf[member]], score);
      graph.addEdge(place, placeOf[member], gains_[scorer_.vertices[member].peak] * score);
    }
    if (isOver()) return graph;
  }

  Buffer<Index> sorted(graph.vertices.begin() + rootTotal, graph.vertices.end());
  std::ranges::sort(sorted);
  Members members;
  members.assign(scorer_, sorted);
  for (Index place = 0; place < members.size(); place++) {
    const Index member = members.vertices[place];
    const double gain = gains_[scorer_.vertices[member].peak];
    members.forEachEdgeInto(scorer_, place, worstRootEdge[placeOf[member]], [&](Index parent, double score) {
      graph.addEdge(placeOf[members.vertices[parent]], placeOf[member], gain * score);
    });
    if (isOver()) return graph;
  }
  graph.complete = true;
  return graph;
}

}  // namespace fragtree::chemistry
