#include "dual/dual.hpp"

#include <algorithm>
#include <cmath>

#include "graph/subgraph.hpp"
#include "support/block.hpp"

namespace fragtree {
namespace {

Index lanesOf(const Instance& graph) { return (graph.colorCount + kBlock - 1) / kBlock * kBlock; }

std::size_t tableEntries(const Instance& graph) {
  return static_cast<std::size_t>(graph.vertexCount()) * lanesOf(graph);
}

// Prices of 0 and no flows; the trial values are left to resetTrials.
Dual emptyDual(Instance graph) {
  Dual dual;
  dual.lanes = lanesOf(graph);
  dual.price.assign(tableEntries(graph), 0.0);
  dual.colorPrice.assign(graph.colorCount, 0.0);
  dual.required.assign(graph.colorCount, 0);
  dual.range.resize(graph.vertexCount());
  for (const double weight : graph.weight) dual.largestWeight = std::max(dual.largestWeight, std::abs(weight));
  dual.graph = std::move(graph);
  return dual;
}

// Computes the trial values from the anchors, shares and flows.
void resetTrials(Dual& dual) {
  dual.trialPrice.resize(dual.price.size());
  std::copy(dual.price.begin(), dual.price.end(), dual.trialPrice.begin());
  dual.trialColorPrice.resize(dual.colorPrice.size());
  for (Index color = 0; color < dual.graph.colorCount; ++color) {
    dual.trialColorPrice[color] = dual.colorPrice[color] - dual.step;
  }
  for (const WorkingEdge& edge : dual.working) {
    if (edge.flowRow != kNone) bookEdge(dual, edge, dual.step);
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

void bookEdge(Dual& dual, const WorkingEdge& edge, double step) {
  const Index color = dual.graph.color[edge.head];
  const double tailStep = edge.tail == 0 ? 0 : step;
  double* tail = dual.row(dual.trialPrice, edge.tail);
  double* head = dual.row(dual.trialPrice, edge.head);
  const double* flow = dual.row(dual.flow, edge.flowRow);
  for (auto [lane, end] = dual.range[edge.head]; lane < end; ++lane) {
    tail[lane] += tailStep * flow[lane];
    head[lane] -= step * flow[lane];
  }
  dual.range[edge.tail].include(dual.range[edge.head]);
  dual.range[edge.tail].include(color);
  tail[color] += tailStep * edge.share;
  dual.trialColorPrice[color] += step * edge.share;
}

std::optional<Dual> startDual(const Instance& graph, Stop stop) {
  Instance reachable = reachablePart(graph, Buffer<std::uint8_t>(graph.edgeCount(), 0)).graph;
  if (tableEntries(reachable) > kMostTableEntries || stop.reached()) return std::nullopt;
  Dual dual = emptyDual(std::move(reachable));
  dual.step = openAtBestWeights(dual);
  // Starting low lets many edges take a share at once, and finds the conflicts sooner.
  for (double& price : dual.colorPrice) price = std::max(price - 2 * dual.step, 0.0);
  if (stop.reached()) return std::nullopt;
  resetTrials(dual);
  return dual;
}

Dual restrictDual(const Dual& dual, std::span<const std::uint8_t> deleted, Index newlyRequired) {
  Subgraph part = reachablePart(dual.graph, deleted);
  Dual result = emptyDual(std::move(part.graph));
  result.step = dual.step;
  result.isInfeasible = dual.isInfeasible;
  for (Index old = 0; old < dual.graph.colorCount; ++old) {
    const Index color = part.newColor[old];
    const bool isRequired = dual.required[old] != 0 || old == newlyRequired;
    if (color == kNone) {
      result.isInfeasible = result.isInfeasible || isRequired;
      continue;
    }
    result.required[color] = isRequired ? 1 : 0;
    result.colorPrice[color] = dual.colorPrice[old];
  }

  const auto copyRow = [&](const double* source, double* target, Index oldVertex) {
    LaneRange range;
    const Index end = std::min(dual.range[oldVertex].end, dual.graph.colorCount);
    for (Index lane = dual.range[oldVertex].begin; lane < end; ++lane) {
      if (source[lane] == 0 || part.newColor[lane] == kNone) continue;
      target[part.newColor[lane]] = source[lane];
      range.include(part.newColor[lane]);
    }
    result.range[part.newVertex[oldVertex]].include(range);
  };
  for (Index old = 1; old < dual.graph.vertexCount(); ++old) {
    const Index vertex = part.newVertex[old];
    if (vertex != kNone) copyRow(dual.row(dual.price, old), result.row(result.price, vertex), old);
  }
  Index flowRows = 0;
  for (const WorkingEdge& old : dual.working)
    flowRows += part.newEdge[old.edge] != kNone && old.flowRow != kNone ? 1 : 0;
  result.flow.assign(static_cast<std::size_t>(flowRows) * result.lanes, 0.0);
  result.working.reserve(dual.working.size());
  flowRows = 0;
  for (const WorkingEdge& old : dual.working) {
    if (part.newEdge[old.edge] == kNone) continue;
    WorkingEdge edge{
        part.newVertex[old.tail], part.newVertex[old.head], part.newEdge[old.edge], kNone, old.weight, old.share};
    if (old.flowRow != kNone) {
      edge.flowRow = flowRows++;
      copyRow(dual.row(dual.flow, old.flowRow), result.row(result.flow, edge.flowRow), old.head);
    }
    result.working.push_back(edge);
  }
  listWorkingVertices(result);
  resetTrials(result);
  return result;
}

void setStep(Dual& dual, double step) {
  dual.step = step;
  resetTrials(dual);
}

Buffer<double> vertexShares(const Dual& dual) {
  Buffer<double> shares(dual.graph.vertexCount(), 0.0);
  for (const WorkingEdge& edge : dual.working) shares[edge.head] += edge.share;
  return shares;
}

}  // namespace fragtree
