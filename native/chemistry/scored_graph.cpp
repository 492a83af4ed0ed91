// Both bounds rest on one fact: a colourful tree has at most one edge into each peak, so it weighs no more than the
// sum, over the peaks, of the best such edge or 0. `glance` scores the root's edges and takes the pair bounds for all
// others, in O(fragments). `refine` scores the others too, peak by peak, in O(fragments²) at worst.
#include "chemistry/scored_graph.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace fragtree::chemistry {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr int kTraitsStart = kElementSets;
constexpr int kErrorStart = kTraitsStart + kTraits * kTraitValues;
constexpr int kListedStart = kErrorStart + kErrorKnots;
constexpr Index kLargestTrait = 1 << 20;

void require(bool condition) {
  if (!condition) throw std::invalid_argument("The arrays of the scored graph do not fit together");
}

// Returns the number of peaks.
Index check(const GraphInput& input) {
  require(input.first.size() >= 2 && input.first[0] == 0 && std::ranges::is_sorted(input.first));
  const std::size_t peaks = input.first.size() - 2;
  const auto vertices = static_cast<std::size_t>(input.first.back());
  require(input.formulas.size() == vertices * kSlots && input.traits.size() == vertices * kTraits);
  require(input.errors.size() == vertices && input.scores.size() == vertices);
  require(input.gains.size() == peaks && input.errorScales.size() == peaks + 1);
  require(input.pairScores.size() == (peaks + 1) * peaks && input.pairBounds.size() == peaks * peaks);
  const std::size_t tableSize = kListedStart + input.listedLosses.size() / kSlots;
  require(input.innerTables.size() == tableSize && input.rootTables.size() == tableSize);
  require(
      std::ranges::all_of(input.traits, [](Index trait) { return -kLargestTrait < trait && trait < kLargestTrait; }));
  return static_cast<Index>(peaks);
}

Buffer<Formula> leadingFormulas(std::span<const std::uint8_t> rows, Index count) {
  Buffer<Formula> formulas(count);
  for (Index row = 0; row < count; row++) formulas[row] = Formula::at(rows, row);
  return formulas;
}

Buffer<double> copyOf(std::span<const double> values) { return {values.begin(), values.end()}; }

}  // namespace

ScoredGraph::ScoredGraph(const GraphInput& input)
    : peaks_(check(input)),
      fragmentCount_(input.first[peaks_]),
      index_(leadingFormulas(input.formulas, fragmentCount_)),
      gains_(copyOf(input.gains)),
      errorScales_(copyOf(input.errorScales)),
      pairScores_(copyOf(input.pairScores)),
      pairBounds_(copyOf(input.pairBounds)),
      innerTables_(copyOf(input.innerTables)),
      rootTables_(copyOf(input.rootTables)),
      inBounds_(peaks_, -kInfinity) {
  vertices_.reserve(input.errors.size());
  for (Index peak = 0; peak <= peaks_; peak++) {
    for (Index number = input.first[peak]; number < input.first[peak + 1]; number++) {
      Vertex vertex{Formula::at(input.formulas, number), input.errors[number], input.scores[number], {}, peak};
      std::copy_n(&input.traits[static_cast<std::size_t>(number) * kTraits], kTraits, vertex.traits.begin());
      vertices_.push_back(vertex);
    }
  }
  for (std::size_t loss = 0; loss < input.listedLosses.size() / kSlots; loss++) {
    listed_.add(Formula::at(input.listedLosses, loss));
  }
  for (Index peak = 0; peak < peaks_; peak++) {
    for (Index parent = peak + 1; parent < peaks_; parent++) {
      if (input.first[parent] == input.first[parent + 1]) continue;
      inBounds_[peak] = std::max(inBounds_[peak], pairBounds_[pair(parent, peak)]);
    }
  }
}

inline double ScoredGraph::edgeScore(const Vertex& parent, const Vertex& child) const {
  const double* tables = (parent.peak == peaks_ ? rootTables_ : innerTables_).data();
  const Formula loss = parent.formula - child.formula;
  double score = child.score + pairScores_[pair(parent.peak, child.peak)] + tables[loss.elements() % kElementSets];
  for (int trait = 0; trait < kTraits; trait++) {
    const int value = std::clamp(parent.traits[trait] - child.traits[trait] - kLeastTrait, 0, kTraitValues - 1);
    score += tables[kTraitsStart + trait * kTraitValues + value];
  }
  const double scaled = std::sqrt(std::abs((parent.error - child.error) * errorScales_[parent.peak]));
  const double place = scaled < kErrorKnots - 1 ? scaled : kErrorKnots - 1;
  const int knot = std::min(static_cast<int>(place), kErrorKnots - 2);
  const double* curve = tables + kErrorStart + knot;
  score += curve[0] + (place - knot) * (curve[1] - curve[0]);
  const Index listed = listed_.find(loss);
  return listed == kNone ? score : score + tables[kListedStart + listed];
}

void ScoredGraph::groupMembers() {
  firstMember_.assign(peaks_ + 1, 0);
  memberFormulas_.clear();
  hits_.resize(members_.size());
  for (const Index member : members_) {
    firstMember_[vertices_[member].peak + 1]++;
    memberFormulas_.push_back(vertices_[member].formula);
  }
  for (Index peak = 0; peak < peaks_; peak++) firstMember_[peak + 1] += firstMember_[peak];
}

std::span<const Index> ScoredGraph::membersOf(Index peak) const {
  return {members_.data() + firstMember_[peak], members_.data() + firstMember_[peak + 1]};
}

double ScoredGraph::glance(Index root) {
  const Vertex& top = vertices_[fragmentCount_ + root];
  index_.find(top.formula, members_);
  choices_.assign(peaks_, kNone);
  direct_.assign(peaks_, -kInfinity);
  hoped_.assign(peaks_, 0);
  for (const Index member : members_) {
    const Vertex& child = vertices_[member];
    const double score = edgeScore(top, child);
    if (score > direct_[child.peak]) {
      direct_[child.peak] = score;
      choices_[child.peak] = member;
    }
    hoped_[child.peak] = std::max({hoped_[child.peak], score, child.score + inBounds_[child.peak]});
  }
  double bound = 0;
  for (Index peak = 0; peak < peaks_; peak++) bound += gains_[peak] * hoped_[peak];
  return bound;
}

Screening ScoredGraph::screen(Stop& stop) {
  Screening result;
  for (Index root = 0; root < rootCount(); root++) {
    result.bounds.push_back(glance(root));
    result.choices.insert(result.choices.end(), choices_.begin(), choices_.end());
    result.directScores.insert(result.directScores.end(), direct_.begin(), direct_.end());
    if (stop.reachedAfter(static_cast<std::int64_t>(members_.size()) + fragmentCount_ / 64)) break;
  }
  return result;
}

template <class Visit>
void ScoredGraph::forEachParent(const Vertex& child, const double& floor, Visit visit) {
  if (child.score + inBounds_[child.peak] <= floor) return;
  const Formula part = child.formula;
  const Formula* formulas = memberFormulas_.data();
  Index* hits = hits_.data();
  Index count = 0;
  for (Index peak = child.peak + 1; peak < peaks_; peak++) {
    if (child.score + pairBounds_[pair(peak, child.peak)] <= floor) continue;
    // Without a branch, which could not be predicted.
    for (Index place = firstMember_[peak], end = firstMember_[peak + 1]; place < end; place++) {
      hits[count] = place;
      count += static_cast<Index>(formulas[place].contains(part));
    }
  }
  for (const Index place : std::span(hits, count)) {
    const double score = edgeScore(vertices_[members_[place]], child);
    if (score > floor) visit(place, score);
  }
}

double ScoredGraph::bestInEdge(Index peak) {
  double best = std::max(0.0, direct_[peak]);
  for (const Index member : membersOf(peak)) {
    forEachParent(vertices_[member], best, [&](Index /*place*/, double score) { best = score; });
  }
  return best;
}

double ScoredGraph::refine(Index root, double floor, Stop& stop) {
  double bound = glance(root);
  groupMembers();
  // Heavy peaks have the fewest parents to try.
  for (Index peak = peaks_ - 1; peak >= 0 && bound >= floor; peak--) {
    if (stop.reachedAfter(static_cast<std::int64_t>(members_.size()))) break;
    bound -= gains_[peak] * (hoped_[peak] - bestInEdge(peak));
  }
  return bound;
}

// The root is in every tree, and contains every fragment of the tree. So a fragment whose edge is no better than the
// one from the root can hang there instead, and leaving such edges out keeps the optimum.
Subgraph ScoredGraph::extract(std::span<const Index> roots, Index mostEdges, Stop& stop) {
  Subgraph graph;
  Buffer<double> worstRootEdge;
  Buffer<Index> placeOf(fragmentCount_, kNone);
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
    require(root >= 0 && root < rootCount());
    graph.vertices.push_back(fragmentCount_ + root);
    worstRootEdge.push_back(kInfinity);
  }
  const auto rootTotal = static_cast<Index>(roots.size());
  for (Index place = 0; place < rootTotal; place++) {
    const Vertex& top = vertices_[graph.vertices[place]];
    index_.find(top.formula, members_);
    for (const Index member : members_) {
      if (placeOf[member] == kNone) {
        placeOf[member] = static_cast<Index>(graph.vertices.size());
        graph.vertices.push_back(member);
        worstRootEdge.push_back(kInfinity);
      }
      const double score = edgeScore(top, vertices_[member]);
      worstRootEdge[placeOf[member]] = std::min(worstRootEdge[placeOf[member]], score);
      addEdge(place, placeOf[member], vertices_[member], score);
    }
    if (isOver()) return graph;
  }

  members_.assign(graph.vertices.begin() + rootTotal, graph.vertices.end());
  std::ranges::sort(members_);
  groupMembers();
  for (const Index member : members_) {
    const Vertex& child = vertices_[member];
    forEachParent(child, worstRootEdge[placeOf[member]],
                  [&](Index place, double score) { addEdge(placeOf[members_[place]], placeOf[member], child, score); });
    if (isOver()) return graph;
  }
  graph.complete = true;
  return graph;
}

}  // namespace fragtree::chemistry
