// The bounds rest on one fact: a colourful tree has at most one edge into each colour, so it weighs no more than the
// sum, over the colours, of the best such edge or 0.
// - `screen` scores no edge: it adds each peak's bound to the best of the root's fragments. O(its fragments).
// - `refine` scores the edges into one peak after another, and of those only the ones whose bounds are high enough:
//   mostly a few per fragment, and all at worst.
#include "chemistry/scored_graph.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <utility>

#include "chemistry/narrowing.hpp"
#include "support/dispatch.hpp"

namespace fragtree::chemistry {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

}  // namespace

ScoredGraph::ScoredGraph(const GraphInput& input)
    : scorer_(input),
      colors_(input.colors),
      index_(input.ions.formulas.first(static_cast<std::size_t>(scorer_.fragmentCount) * kSlots)),
      emphasis_(input.emphasis.begin(), input.emphasis.end()),
      intensities_(input.intensities.begin(), input.intensities.end()),
      firstVertex_(input.ions.first.begin(), input.ions.first.end()),
      refinedAt_(rootCount(), kNone),
      bestEdges_(peaks()),
      leaders_(peaks()),
      differences_(peaks()) {
  members_.first.assign(peaks() + 1, 0);
  choices_.fragments.resize(peaks());
  choices_.directScores.resize(peaks());
  for (Index peak = 0; peak < peaks(); peak++) {
    const auto pairs = scorer_.pairsInto(peak);
    lossBounds_.push_back(std::max(pairs.empty() ? -kInfinity : pairs[0].bound, scorer_.pairFromRoots(peak).bound));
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
      std::array<double, kScreenValues> sums{};
      for (const Index first : colors_.firsts()) {
        std::array<double, kScreenValues> most{0, -kInfinity, 0, 0, 0};
        for (Index peak = first; peak != kNone; peak = colors_.next(peak)) {
          if (best[peak] == -kInfinity) continue;
          most = {std::max(most[0], emphasis_[peak] * (best[peak] + lossBounds_[peak])),
                  std::max(most[1], emphasis_[peak] * scorer_.differenceBound(elements, peak)),
                  std::max(most[2], emphasis_[peak] * best[peak]), 1, intensities_[peak]};
        }
        if (most[3] == 0) continue;
        for (int value = 0; value < kScreenValues; value++) sums[value] += most[value];
      }
      result.insert(result.end(), sums.begin(), sums.end());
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

// Lists the members of a root, and scores the edge from the root to each: most roots get no other look.
inline void ScoredGraph::select(Index root) {
  if (selected_ == root) return;
  selected_ = root;
  const Vertex top = rootVertex(root);
  const auto found = index_.find(top.formula);
  const auto count = static_cast<Index>(found.size());
  members_.vertices.resize(count);
  members_.formulas.resize(count);
  direct_.resize(count);
  lacking_.resize(count);
  // In a short loop of its own, the waits for memory overlap.
  for (Index place = 0; place < count; place++) {
    members_.vertices[place] = found[place];
    members_.formulas[place] = scorer_.vertices[found[place]].formula;
    direct_[place] = scorer_.scores[found[place]];
  }
  Index place = 0;
  for (Index peak = 0; peak < peaks(); peak++) {
    const PeakPair pair = scorer_.pairFromRoots(peak);
    double best = -kInfinity;
    Index leader = kNone;
    double chosen = -kInfinity;
    Index choice = kNone;
    for (const Index end = firstVertex_[peak + 1]; place < count && found[place] < end; place++) {
      const Vertex& child = scorer_.vertices[found[place]];
      const double own = direct_[place];
      leader = own > best ? place : leader;
      best = std::max(best, own);
      const Loss loss = scorer_.lossBetween(top, child, pair);
      const double direct = own + scorer_.edge(top, child, pair, loss);
      const double lacking = scorer_.difference(loss);
      const double score = direct + lacking;
      direct_[place] = direct;
      lacking_[place] = lacking;
      choice = score > chosen ? place : choice;
      chosen = std::max(chosen, score);
    }
    members_.first[peak + 1] = place;
    leaders_[peak] = leader;
    bestEdges_[peak] = leader == kNone ? 0 : std::max(best + lossBounds_[peak], 0.0);
    choices_.fragments[peak] = choice == kNone ? kNone : found[choice];
    choices_.directScores[peak] = choice == kNone ? -kInfinity : direct_[choice];
    differences_[peak] = choice == kNone ? 0 : lacking_[choice];
  }
  chooseAmongCharges();
  open_ = refinedAt_[root] == kNone ? peaks() : 0;
  if (open_ < peaks()) std::copy_n(&refined_[refinedAt_[root]], peaks(), bestEdges_.begin());
}

double ScoredGraph::colorBound(Index peak) const {
  return colors_.largest(peak, [&](Index other) { return emphasis_[other] * bestEdges_[other]; });
}

double ScoredGraph::boundSoFar() const {
  double bound = 0;
  for (const Index first : colors_.firsts()) bound += colorBound(first);
  return bound;
}

// Leaves each colour one choice.
void ScoredGraph::chooseAmongCharges() {
  choices_.differences = 0;
  const auto scoreOf = [&](Index peak) { return emphasis_[peak] * (choices_.directScores[peak] + differences_[peak]); };
  for (const Index first : colors_.firsts()) {
    Index best = first;
    for (Index other = colors_.next(first); other != kNone; other = colors_.next(other)) {
      choices_.fragments[scoreOf(other) > scoreOf(best) ? std::exchange(best, other) : other] = kNone;
    }
    choices_.differences += emphasis_[best] * differences_[best];
  }
}

const Choices& ScoredGraph::choose(Index root) {
  vectorized([&](auto /*width*/) { select(root); });
  choices_.bound = boundSoFar();
  return choices_;
}

// Or 0. The fragment that scores best on its own goes first, since a good edge cuts the look at the others short.
inline double ScoredGraph::bestEdgeInto(Index peak) const {
  const Index first = members_.first[peak];
  double best = 0;
  for (Index step = first; step < members_.first[peak + 1]; step++) {
    const Index place = step == first ? leaders_[peak] : step - static_cast<Index>(step <= leaders_[peak]);
    best = std::max(best, direct_[place]);
    members_.forEachEdgeInto(scorer_, place, best, [&](Index /*parent*/, double score) { best = score; });
  }
  return best;
}

inline double ScoredGraph::refineAt(Index root, double floor, Stop& stop) {
  double bound = choices_.bound;
  // Heavy peaks have the fewest parents to try.
  for (; open_ > 0 && bound >= floor; open_--) {
    const Index peak = open_ - 1;
    if (!(bestEdges_[peak] > 0)) continue;
    if (stop.reachedAfter(members_.size())) break;
    const double before = colorBound(peak);
    bestEdges_[peak] = bestEdgeInto(peak);
    bound -= before - colorBound(peak);
  }
  if (open_ == 0 && refinedAt_[root] == kNone && bound >= floor) {
    refinedAt_[root] = static_cast<Index>(refined_.size());
    refined_.insert(refined_.end(), bestEdges_.begin(), bestEdges_.end());
  }
  return bound;
}

double ScoredGraph::refine(Index root, double floor, Stop& stop) {
  choose(root);
  return vectorized([&](auto /*width*/) { return refineAt(root, floor, stop); });
}

Narrowed ScoredGraph::narrow(Index root, double floor, Index mostEdges, Stop& stop) {
  refine(root, -kInfinity, stop);
  return narrowGraph({scorer_, colors_, members_, scorer_.fragmentCount + root, direct_, emphasis_, bestEdges_}, floor,
                     mostEdges, stop);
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
      graph.addEdge(place, placeOf[member], emphasis_[scorer_.vertices[member].peak] * score);
    }
    if (isOver()) return graph;
  }

  Buffer<Index> sorted(graph.vertices.begin() + rootTotal, graph.vertices.end());
  std::ranges::sort(sorted);
  Members members;
  members.assign(scorer_, sorted);
  for (Index place = 0; place < members.size(); place++) {
    const Index member = members.vertices[place];
    const double emphasis = emphasis_[scorer_.vertices[member].peak];
    members.forEachEdgeInto(scorer_, place, worstRootEdge[placeOf[member]], [&](Index parent, double score) {
      graph.addEdge(placeOf[members.vertices[parent]], placeOf[member], emphasis * score);
    });
    if (isOver()) return graph;
  }
  graph.complete = true;
  return graph;
}

}  // namespace fragtree::chemistry
