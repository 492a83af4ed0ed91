#include "chemistry/edge_list.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace fragtree::chemistry {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Per vertex: how much lighter peaks would gain by hanging from it, were it to replace the tree's vertex of its peak.
Buffer<double> bonusesFor(const EdgeList& list, const EdgeTree& tree) {
  Buffer<char> isTaken(list.peakOf.size(), 0);
  isTaken[list.root()] = 1;
  for (const Edge& edge : tree.edges) isTaken[edge.to] = 1;
  Buffer<double> bonuses(list.peakOf.size(), 0);
  Buffer<double> offers(list.peakOf.size(), 0);
  for (Index peak = 0; peak < list.peaks(); peak++) {
    // The tree's best edge into this peak, and its best from another parent.
    double best = 0;
    double second = 0;
    Index bestPeak = kNone;
    for (const Edge& edge : list.into(peak)) {
      if (isTaken[edge.from] == 0) continue;
      if (list.peakOf[edge.from] != bestPeak) second = std::max(second, std::min(best, edge.weight));
      if (edge.weight > best) bestPeak = list.peakOf[edge.from];
      best = std::max(best, edge.weight);
    }
    for (const auto& [from, to, weight] : list.into(peak)) {
      offers[from] = std::max(offers[from], weight - (list.peakOf[from] == bestPeak ? second : best));
    }
    for (const Edge& edge : list.into(peak)) bonuses[edge.from] += std::exchange(offers[edge.from], 0);
  }
  return bonuses;
}

}  // namespace

// Greedy from the heaviest peak down, but with the bonuses as a look ahead. O(edges).
EdgeTree regrow(const EdgeList& list, const EdgeTree& tree) {
  const Buffer<double> bonuses = bonusesFor(list, tree);
  Buffer<char> isTaken(list.peakOf.size(), 0);
  isTaken[list.root()] = 1;
  EdgeTree grown;
  for (Index peak = list.peaks() - 1; peak >= 0; peak--) {
    const Edge* choice = nullptr;
    double best = 0;
    for (const Edge& edge : list.into(peak)) {
      if (isTaken[edge.from] == 0 || !(edge.weight + bonuses[edge.to] > best)) continue;
      best = edge.weight + bonuses[edge.to];
      choice = &edge;
    }
    if (choice == nullptr) continue;
    isTaken[choice->to] = 1;
    grown.edges.push_back(*choice);
    grown.weight += choice->weight;
  }
  return grown;
}

// Dual ascent. Each peak gets a level of at least 0. A vertex's slack is how far its best edge lies below its peak's
// level, and it spends that to lower its own edges into later peaks to their levels. A tree has one edge per peak, so
// it pays each such sum at most once, and weighs no more than the sum of the levels. It falls short of that by each
// edge's distance from its level less what its head has spent, which is never negative: so an edge can go if that adds
// up, along every path to it, to more than the room above the floor. O(edges).
double ascend(EdgeList& list, double share, double floor) {
  Buffer<double> slacks(list.peakOf.size(), kInfinity);
  Buffer<double> spent(list.peakOf.size(), 0);
  Buffer<double> prices(list.peakOf.size(), 0);
  Buffer<double> distances(list.edges.size());
  slacks[list.root()] = 0;
  double bound = 0;
  std::size_t at = 0;
  for (Index peak = list.peaks() - 1; peak >= 0; peak--) {
    const auto edges = list.into(peak);
    double level = 0;
    for (const Edge& edge : edges) level = std::max(level, edge.weight - share * slacks[edge.from]);
    bound += level;
    for (const Edge& edge : edges) prices[edge.from] = std::max(prices[edge.from], edge.weight - level);
    for (const Edge& edge : edges) {
      distances[at] = prices[edge.from] - (edge.weight - level);
      slacks[edge.to] = std::min(slacks[edge.to], distances[at++]);
    }
    for (const Edge& edge : edges) {
      slacks[edge.from] -= prices[edge.from];
      spent[edge.from] += std::exchange(prices[edge.from], 0);
    }
  }

  Buffer<double> regrets(list.peakOf.size(), kInfinity);
  regrets[list.root()] = 0;
  std::size_t kept = 0;
  at = 0;
  for (Index peak = list.peaks() - 1; peak >= 0; peak--) {
    for (; at < list.ends[peak]; at++) {
      const Edge edge = list.edges[at];
      const double regret = regrets[edge.from] + (distances[at] - spent[edge.to]);
      if (regret > bound - floor) continue;
      regrets[edge.to] = std::min(regrets[edge.to], regret);
      list.edges[kept++] = edge;
    }
    list.ends[peak] = kept;
  }
  list.edges.resize(kept);
  return bound;
}

}  // namespace fragtree::chemistry
