// A tree falls short of the sum of the colours' best edges by the regret of each of its own edges: how much less it
// weighs than the best one into its colour. No regret is negative, and the edges of a path end in different colours. So
// an edge is in no tree above the floor if the least regret of a path through it exceeds the room between the sum and
// the floor. Only the others are listed. A few passes over that list then raise the tree and lower the bound.
#include "chemistry/narrowing.hpp"

#include <limits>

#include "chemistry/edge_list.hpp"
#include "support/dispatch.hpp"

namespace fragtree::chemistry {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kRoundingMargin = 1e-9;
// Ascents that spend differently drop different edges.
constexpr std::array<double, 3> kShares{1, 0.5, 1};

class Narrowing {
 public:
  Narrowing(const RootGraph& input, double floor)
      : input_(input), members_(input.members), top_(members_.size()), floor_(floor), best_(input.bestEdges.size()) {
    for (std::size_t peak = 0; peak < best_.size(); peak++) {
      best_[peak] = input.colors.largest(static_cast<Index>(peak), [&](Index other) { return bestInto(other); });
    }
    for (const Index first : input.colors.firsts()) bound_ += best_[first];
  }

  Narrowed run(Index mostEdges, Stop& stop) {
    const bool isListed = vectorized([&](auto /*width*/) {
      growGreedily(stop);
      return isClosed() || collectEdges(mostEdges, stop);
    });
    Narrowed result;
    // These passes take each peak for a colour.
    if (isListed && !isClosed() && input_.colors.areDistinct()) tighten(stop);
    if (isListed && !isClosed()) writeGraph(result.graph);
    result.graph.complete = isListed;
    result.bound = bound_;
    result.weight = tree_.weight;
    for (const Edge& edge : tree_.edges)
      result.tree.insert(result.tree.end(), {vertexAt(edge.from), vertexAt(edge.to)});
    return result;
  }

 private:
  Index peaks() const { return static_cast<Index>(best_.size()); }
  Index vertexAt(Index place) const { return place == top_ ? input_.root : members_.vertices[place]; }
  double bestInto(Index peak) const { return input_.emphasis[peak] * input_.bestEdges[peak]; }
  double least() const { return std::max(floor_, tree_.weight) - kRoundingMargin; }
  double room() const { return bound_ - least(); }
  bool isClosed() const { return room() < 0 || bound_ <= tree_.weight + kRoundingMargin; }

  // The score that an edge must beat: at the peak's other charges, its colour may be taken, or may yet do better.
  double scoreToBeat(Index peak, const Members& taken) const {
    double most = 0;
    for (Index other = input_.colors.firstOf(peak); other != kNone; other = input_.colors.next(other)) {
      if (other < peak) most = std::max(most, bestInto(other) / input_.emphasis[peak]);
      if (other > peak && taken.first[other] < taken.first[other + 1]) return kInfinity;
    }
    return most;
  }

  // From the heaviest peak down, each takes its best edge from the tree so far.
  inline void growGreedily(Stop& stop) {
    Members taken;
    taken.vertices.resize(peaks());
    taken.formulas.resize(peaks());
    taken.first.assign(peaks() + 1, peaks());
    Buffer<Index> places(peaks());
    for (Index peak = peaks() - 1; peak >= 0 && !stop.reachedAfter(top_); peak--) {
      const Index spare = taken.first[peak + 1] - 1;
      Edge best{kNone, kNone, scoreToBeat(peak, taken)};
      for (Index place = members_.first[peak]; place < members_.first[peak + 1]; place++) {
        if (input_.direct[place] > best.weight) best = {top_, place, input_.direct[place]};
        taken.vertices[spare] = members_.vertices[place];
        taken.forEachEdgeInto(input_.scorer, spare, best.weight, [&](Index above, double score) {
          best = {places[above], place, score};
        });
      }
      taken.first[peak] = best.to == kNone ? spare + 1 : spare;
      if (best.to == kNone) continue;
      places[spare] = best.to;
      taken.vertices[spare] = members_.vertices[best.to];
      taken.formulas[spare] = members_.formulas[best.to];
      best.weight *= input_.emphasis[peak];
      tree_.edges.push_back(best);
      tree_.weight += best.weight;
    }
  }

  // Takes the edges into a peak, which end the list, and drops those whose regret is too large.
  void settle(Index peak, Buffer<double>& regrets) {
    Buffer<Edge>& edges = list_.edges;
    const auto regretOf = [&](const Edge& edge) { return regrets[edge.from] + (best_[peak] - edge.weight); };
    std::size_t kept = list_.ends[peak + 1];
    double best = input_.colors.isAlone(peak) ? 0 : best_[peak];
    for (std::size_t at = kept; at < edges.size(); at++) {
      if (regretOf(edges[at]) <= room()) best = std::max(best, edges[at].weight);
    }
    bound_ -= best_[peak] - best;
    best_[peak] = best;
    for (std::size_t at = kept; at < edges.size(); at++) {
      const Edge edge = edges[at];
      if (edge.weight > best || regretOf(edge) > room()) continue;
      regrets[edge.to] = std::min(regrets[edge.to], regretOf(edge));
      edges[kept++] = edge;
    }
    edges.resize(list_.ends[peak] = kept);
  }

  // As in `extract`, an edge that is no better than the one from the root is left out.
  inline bool collectEdges(Index mostEdges, Stop& stop) {
    if (mostEdges == 0) return false;
    list_.ends.assign(peaks() + 1, 0);
    list_.peakOf.assign(top_ + 1, peaks());
    // Per place: the least regret of a path to it.
    Buffer<double> regrets(top_ + 1, kInfinity);
    regrets[top_] = 0;
    // The members that a path reaches, which are the only parents worth trying. They fill these arrays from the end.
    Members reached;
    reached.vertices.resize(top_ + 1);
    reached.formulas.resize(top_ + 1);
    reached.first.assign(peaks() + 1, top_ + 1);
    Buffer<Index> places(top_ + 1);
    for (Index peak = peaks() - 1; peak >= 0; peak--) {
      const double emphasis = input_.emphasis[peak];
      Index spare = reached.first[peak + 1] - 1;
      for (Index place = members_.first[peak]; place < members_.first[peak + 1] && room() >= 0; place++) {
        list_.peakOf[place] = peak;
        list_.edges.push_back({top_, place, emphasis * input_.direct[place]});
        const double floor = std::max(input_.direct[place], (best_[peak] - room()) / emphasis);
        reached.vertices[spare] = members_.vertices[place];
        reached.forEachEdgeInto(input_.scorer, spare, floor, [&](Index above, double score) {
          list_.edges.push_back({places[above], place, emphasis * score});
        });
        if (std::ssize(list_.edges) > mostEdges || stop.reachedAfter(top_)) return false;
      }
      settle(peak, regrets);
      for (Index place = members_.first[peak]; place < members_.first[peak + 1]; place++) {
        if (regrets[place] == kInfinity) continue;
        places[spare] = place;
        reached.vertices[spare] = members_.vertices[place];
        reached.formulas[spare--] = members_.formulas[place];
      }
      reached.first[peak] = spare + 1;
    }
    return true;
  }

  void tighten(Stop& stop) {
    EdgeTree latest = tree_;
    const auto tryAnother = [&] {
      latest = regrow(list_, latest);
      if (latest.weight > tree_.weight + kRoundingMargin) tree_ = latest;
    };
    tryAnother();
    for (const double share : kShares) {
      if (isClosed() || stop.reachedAfter(std::ssize(list_.edges))) return;
      tryAnother();
      bound_ = std::min(bound_, ascend(list_, share, least()));
    }
  }

  void writeGraph(Subgraph& graph) const {
    Buffer<Index> numberOf(top_ + 1, kNone);
    const auto number = [&](Index place) {
      if (numberOf[place] == kNone) {
        numberOf[place] = static_cast<Index>(graph.vertices.size());
        graph.vertices.push_back(vertexAt(place));
      }
      return numberOf[place];
    };
    number(top_);
    for (const auto& [from, to, weight] : list_.edges) graph.addEdge(numberOf[from], number(to), weight);
  }

  const RootGraph& input_;
  const Members& members_;
  Index top_;
  double floor_;
  double bound_ = 0;
  // Per peak: no edge that is left into its colour weighs more.
  Buffer<double> best_;
  EdgeList list_;
  EdgeTree tree_;
};

}  // namespace

Narrowed narrowGraph(const RootGraph& input, double floor, Index mostEdges, Stop& stop) {
  return Narrowing(input, floor).run(mostEdges, stop);
}

}  // namespace fragtree::chemistry
