#include "dual/dual.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "graph/subgraph.hpp"

namespace fragtree {
namespace {

constexpr Index kSweepsPerPacking = 20;
constexpr double kDust = 0.017;  // In steps.

// Prices of 0 and no flows; the trial values are left to resetTrials.
Dual emptyDual(Instance graph) {
  Dual dual;
  dual.prices.rows.resize(graph.vertexCount());
  dual.colorPrice.assign(graph.colorCount, 0.0);
  dual.required.assign(graph.colorCount, 0);
  dual.graph = std::move(graph);
  return dual;
}

// Per entry: 0 if its row is short and a flow runs into it, and otherwise kNone.
Buffer<Index> markFlows(const Dual& dual, const Buffer<WorkingEdge>& working, std::span<const Index> oldVertex) {
  Buffer<Index> marks(dual.prices.size(), kNone);
  for (const WorkingEdge& edge : working) {
    if (edge.share == 0) continue;
    const Row head = dual.prices.rows[oldVertex[edge.head]];
    if (head.size > kShortRow) continue;
    Index* mark = marks.data() + head.begin;
    const double* flow = dual.flow.data() + edge.firstFlow;
    for (Index place = 0, count = std::min(head.size, edge.flowCount); place < count; ++place) {
      mark[place] &= flow[place] > 0 ? 0 : kNone;
    }
  }
  return marks;
}

// Returns the entries that have a price or a mark, in a fresh pool, and leaves their places in their rows, or kNone.
// In a long row, a price up to `dust` counts as none.
Prices packRows(const Prices& old, Buffer<Index>& marks, std::span<const Index> oldVertex,
                std::span<const Index> newColor, double dust) {
  Prices prices;
  prices.rows.resize(oldVertex.size());
  Index room = 0;
  for (const Index vertex : oldVertex) room += padded(old.rows[vertex].size);
  prices.reserve(room + room / 2 + kGroup);
  prices.resize(room + kGroup);
  Index total = 0;
  for (std::size_t vertex = 1; vertex < oldVertex.size(); ++vertex) {
    const Row row = old.rows[oldVertex[vertex]];
    Index* color = prices.color.data() + total;
    double* anchor = prices.anchor.data() + total;
    const double least = row.size > kShortRow ? dust : 0;
    Index size = 0;
    for (Index entry = row.begin; entry < row.end(); ++entry) {
      const Index entryColor = color[size] = newColor[old.color[entry]];
      const double price = anchor[size] = old.anchor[entry];
      const Index stays = (static_cast<Index>(price > least) | ~marks[entry]) & static_cast<Index>(entryColor != kNone);
      marks[entry] = size | (stays - 1);  // kNone unless it stays, without a branch.
      size += stays;
    }
    std::fill_n(color + size, kGroup, 0);
    std::fill_n(anchor + size, kGroup, 0.0);
    prices.rows[vertex] = {total, size, padded(size)};
    total += padded(size);
  }
  prices.resize(total);
  return prices;
}

// Gives `result`, which may be `dual`, the entries that stay, and the flows to match. Its working
// edges are in the new numbers, but still point to their old flows.
void carryRowsOver(const Dual& dual, Dual& result, std::span<const Index> oldVertex, std::span<const Index> newColor) {
  Buffer<Index> newPlace = markFlows(dual, result.working, oldVertex);
  Prices prices = packRows(dual.prices, newPlace, oldVertex, newColor, kDust * dual.step);
  Index total = 0;
  for (const WorkingEdge& edge : result.working) total += edge.share == 0 ? 0 : prices.rows[edge.head].capacity;
  Buffer<double> flows;
  flows.reserve(2 * static_cast<std::size_t>(total) + 1);
  flows.resize(total + 1, 0.0);
  Index next = 0;
  for (WorkingEdge& edge : result.working) {
    const double* old = dual.flow.data() + std::exchange(edge.firstFlow, next);
    const Index count = std::exchange(edge.flowCount, edge.share == 0 ? 0 : prices.rows[edge.head].capacity);
    if (edge.share == 0) continue;
    const Row head = dual.prices.rows[oldVertex[edge.head]];
    // What does not stay goes to the spare place at the end.
    const auto spare = static_cast<std::uint32_t>(total - next);
    for (Index place = 0, end = std::min(head.size, count); place < end; ++place) {
      flows[next + std::min(static_cast<std::uint32_t>(newPlace[head.begin + place]), spare)] = old[place];
    }
    next += edge.flowCount;
  }
  flows.pop_back();
  result.prices = std::move(prices);
  result.flow = std::move(flows);
}

// Sets each colour's price to its best weight, and returns the scale on which edges compete: the median, over the
// colours, of how far the best edge is ahead of the average one, or of none at all if that is closer.
double openAtBestWeights(Dual& dual) {
  const Instance& graph = dual.graph;
  Buffer<double> total(graph.colorCount, 0.0);
  Buffer<Index> count(graph.colorCount, 0);
  double largest = 0;
  for (Index edge = 0; edge < graph.edgeCount(); ++edge) {
    const Index color = graph.color[graph.head[edge]];
    dual.colorPrice[color] = std::max(dual.colorPrice[color], graph.weight[edge]);
    total[color] += graph.weight[edge];
    ++count[color];
    largest = std::max(largest, std::abs(graph.weight[edge]));
  }
  dual.largestWeight = largest;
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

std::optional<Dual> startDual(const Instance& graph, Stop stop, bool keepsAllTrees) {
  Instance reachable = reachablePart(graph, {}).graph;
  if (stop.reached()) return std::nullopt;
  Dual dual = emptyDual(std::move(reachable));
  dual.keepsAllTrees = keepsAllTrees;
  dual.unit = dual.step = openAtBestWeights(dual);
  // Starting low lets many edges take a share at once, and finds the conflicts sooner.
  for (double& price : dual.colorPrice) price = std::max(price - 2.4 * dual.step, 0.0);
  return dual;
}

Dual restrictDual(const Dual& dual, std::span<const std::uint8_t> deleted, std::span<const Index> newlyRequired) {
  Subgraph part = reachablePart(dual.graph, deleted);
  Dual result = emptyDual(std::move(part.graph));
  for (const double weight : result.graph.weight)
    result.largestWeight = std::max(result.largestWeight, std::abs(weight));
  result.step = dual.step;
  result.unit = dual.unit;
  result.turn = dual.turn;
  result.caution = dual.caution;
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
  Index next = 0;
  for (WorkingEdge edge : dual.working) {
    if (deleted[edge.edge] != 0 || part.newVertex[edge.tail] == kNone) continue;
    edge.tail = part.newVertex[edge.tail];
    edge.head = part.newVertex[edge.head];
    next = std::max(next, result.graph.firstOut[edge.tail]);
    while (result.graph.head[next] != edge.head) ++next;
    edge.edge = next;
    result.working.push_back(edge);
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
  carryRowsOver(dual, dual, std::span(same).first(dual.graph.vertexCount()), same);
  resetTrials(dual);
}

Buffer<double> vertexShares(const Dual& dual) {
  Buffer<double> shares(dual.graph.vertexCount(), 0.0);
  for (const WorkingEdge& edge : dual.working) shares[edge.head] += edge.share;
  return shares;
}

}  // namespace fragtree
