#include "dual/dual.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "graph/subgraph.hpp"
#include "support/block.hpp"

namespace fragtree {
namespace {

constexpr double kStepPerPrice = 5;
constexpr double kMostSteps = 50;
constexpr Index kSweepsPerPacking = 16;

// Prices of 0 and no flows; the trial values are left to resetTrials.
Dual emptyDual(Instance graph) {
  Dual dual;
  dual.prices.rows.resize(graph.vertexCount());
  dual.prices.extend(kGroup);
  dual.colorPrice.assign(graph.colorCount, 0.0);
  dual.required.assign(graph.colorCount, 0);
  for (const double weight : graph.weight) dual.largestWeight = std::max(dual.largestWeight, std::abs(weight));
  dual.graph = std::move(graph);
  return dual;
}

// Copies the entries that have a price or a flow into a fresh pool, and the flows to match. `result.working` holds the
// edges that stay, in the new numbers but with their old flows.
void carryRowsOver(const Dual& dual, Dual& result, std::span<const Index> oldVertex, std::span<const Index> newColor) {
  const Prices& old = dual.prices;
  Prices& prices = result.prices;
  Buffer<Index> newPlace(old.size(), kNone);
  for (const WorkingEdge& edge : result.working) {
    if (edge.share == 0) continue;
    const Row head = old.rows[oldVertex[edge.head]];
    for (Index place = 0; place < std::min(head.size, edge.flowCount); ++place) {
      newPlace[head.begin + place] &= dual.flow[edge.firstFlow + place] > 0 ? 0 : kNone;
    }
  }
  Index total = kGroup;
  for (std::size_t vertex = 1; vertex < oldVertex.size(); ++vertex) {
    const Row row = old.rows[oldVertex[vertex]];
    Index size = 0;
    for (Index entry = row.begin; entry < row.end(); ++entry) {
      const Index isUsed = static_cast<Index>(old.anchor[entry] > 0) | static_cast<Index>(newPlace[entry] == 0);
      const Index stays = isUsed & static_cast<Index>(newColor[old.color[entry]] != kNone);
      newPlace[entry] = size | (stays - 1);  // kNone unless it stays, without a branch.
      size += stays;
    }
    prices.rows[vertex] = {total, size, padded(size)};
    total += padded(size);
  }
  prices.extend(total - kGroup);
  for (std::size_t vertex = 1; vertex < oldVertex.size(); ++vertex) {
    const Row row = old.rows[oldVertex[vertex]];
    for (Index entry = row.begin; entry < row.end(); ++entry) {
      if (newPlace[entry] == kNone) continue;
      prices.color[prices.rows[vertex].begin + newPlace[entry]] = newColor[old.color[entry]];
      prices.anchor[prices.rows[vertex].begin + newPlace[entry]] = old.anchor[entry];
    }
  }
  for (WorkingEdge& edge : result.working) {
    const Index first = std::exchange(edge.firstFlow, static_cast<Index>(result.flow.size()));
    const Index count = std::exchange(edge.flowCount, edge.share == 0 ? 0 : prices.rows[edge.head].capacity);
    if (edge.share == 0) continue;
    result.flow.resize(edge.firstFlow + edge.flowCount, 0.0);
    const Row head = old.rows[oldVertex[edge.head]];
    for (Index place = 0; place < std::min(head.size, count); ++place) {
      const Index target = newPlace[head.begin + place];
      if (target != kNone) result.flow[edge.firstFlow + target] = dual.flow[first + place];
    }
  }
}

// Sets each colour's price to its best weight, and returns the scale on which edges compete: the median, over the
// colours, of how far the best edge is ahead of the average one, or of none at all if that is closer.
double openAtBestWeights(Dual& dual) {
  const Instance& graph = dual.graph;
  Buffer<double> total(graph.colorCount, 0.0);
  Buffer<Index> count(graph.colorCount, 0);
  for (Index edge = 0; edge < graph.edgeCount(); ++edge) {
    const Index color = graph.color[graph.head[edge]];
    dual.colorPrice[color] = std::max(dual.colorPrice[color], graph.weight[edge]);
    total[color] += graph.weight[edge];
    ++count[color];
  }
  Buffer<double> leads;
  for (Index color = 1; color < graph.colorCount; ++color) {
    const double best = dual.colorPrice[color];
    const double lead = best - total[color] / count[color];
    if (best > 0) leads.push_back(lead > 1e-4 * best ? std::min(best, lead) : best);
  }
  if (leads.empty()) return 1;
  const auto middle = leads.begin() + static_cast<Index>(leads.size() / 2);
  std::nth_element(leads.begin(), middle, leads.end());
  return *middle;
}

}  // namespace

// A price's step grows with the price: the few large ones have far to go, and the many small ones must not swing.
void resetTrials(Dual& dual) {
  Prices& prices = dual.prices;
  prices.trial = prices.anchor;
  const double stepPerPrice = kStepPerPrice * dual.step / dual.unit;
  const double mostStep = kMostSteps * dual.step;
  for (const Row row : prices.rows) {
    const double least = leastStep(dual.step, row.size);
    for (Index entry = row.begin; entry < row.end(); ++entry) {
      prices.step[entry] = std::min(least + stepPerPrice * prices.anchor[entry], mostStep);
    }
  }
  dual.trialColorPrice.resize(dual.colorPrice.size());
  for (Index color = 0; color < dual.graph.colorCount; ++color) {
    dual.trialColorPrice[color] = dual.colorPrice[color] - dual.step;
  }
  RowIndex tail(prices, dual.graph.colorCount, dual.step);
  for (const WorkingEdge& edge : dual.working) {
    if (edge.share == 0) continue;
    tail.turnTo(edge.tail);
    const Row head = prices.rows[edge.head];
    for (Index place = 0; place < std::min(head.size, edge.flowCount); ++place) {
      const double flow = dual.flow[edge.firstFlow + place];
      prices.trial[head.begin + place] -= prices.step[head.begin + place] * flow;
      tail.add(prices.color[head.begin + place], flow);
    }
    const Index color = dual.graph.color[edge.head];
    tail.add(color, edge.share);
    dual.trialColorPrice[color] += dual.step * edge.share;
  }
}

std::optional<Dual> startDual(const Instance& graph, Stop stop, bool keepsAllTrees) {
  Instance reachable = reachablePart(graph, Buffer<std::uint8_t>(graph.edgeCount(), 0)).graph;
  if (stop.reached()) return std::nullopt;
  Dual dual = emptyDual(std::move(reachable));
  dual.keepsAllTrees = keepsAllTrees;
  dual.unit = dual.step = openAtBestWeights(dual);
  // Starting low lets many edges take a share at once, and finds the conflicts sooner.
  for (double& price : dual.colorPrice) price = std::max(price - 2 * dual.step, 0.0);
  if (stop.reached()) return std::nullopt;
  resetTrials(dual);
  return dual;
}

Dual restrictDual(const Dual& dual, std::span<const std::uint8_t> deleted, std::span<const Index> newlyRequired) {
  Subgraph part = reachablePart(dual.graph, deleted);
  Dual result = emptyDual(std::move(part.graph));
  result.step = dual.step;
  result.unit = dual.unit;
  result.keepsAllTrees = dual.keepsAllTrees;
  result.isInfeasible = dual.isInfeasible;
  Buffer<std::uint8_t> required = dual.required;
  for (const Index color : newlyRequired) required[color] = 1;
  for (Index old = 0; old < dual.graph.colorCount; ++old) {
    const Index color = part.newColor[old];
    const bool isRequired = required[old] != 0;
    if (color == kNone) {
      result.isInfeasible = result.isInfeasible || isRequired;
      continue;
    }
    result.required[color] = isRequired ? 1 : 0;
    result.colorPrice[color] = dual.colorPrice[old];
  }

  Buffer<Index> oldVertex;
  for (Index old = 0; old < dual.graph.vertexCount(); ++old) {
    if (part.newVertex[old] != kNone) oldVertex.push_back(old);
  }
  result.working.reserve(dual.working.size());
  for (WorkingEdge edge : dual.working) {
    edge.tail = part.newVertex[edge.tail];
    edge.head = part.newVertex[edge.head];
    edge.edge = part.newEdge[edge.edge];
    if (edge.edge != kNone) result.working.push_back(edge);
  }
  carryRowsOver(dual, result, oldVertex, part.newColor);
  return result;
}

void setStep(Dual& dual, double step) {
  dual.step = step;
  if (dual.sweepsSincePacking < kSweepsPerPacking) return resetTrials(dual);
  dual.sweepsSincePacking = 0;
  Buffer<Index> same(std::max(dual.graph.vertexCount(), dual.graph.colorCount));
  std::iota(same.begin(), same.end(), 0);
  Dual packed;
  packed.prices.rows.resize(dual.graph.vertexCount());
  packed.prices.extend(kGroup);
  packed.working = std::move(dual.working);
  carryRowsOver(dual, packed, std::span(same).first(dual.graph.vertexCount()), same);
  dual.prices = std::move(packed.prices);
  dual.working = std::move(packed.working);
  dual.flow = std::move(packed.flow);
  resetTrials(dual);
}

Buffer<double> vertexShares(const Dual& dual) {
  Buffer<double> shares(dual.graph.vertexCount(), 0.0);
  for (const WorkingEdge& edge : dual.working) shares[edge.head] += edge.share;
  return shares;
}

}  // namespace fragtree
