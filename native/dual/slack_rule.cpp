// The slack of an edge is its colour's best gain minus its own, and a tree weighs at most the bound minus the slacks of
// its edges. A tree with the edge (u, v) has a path from the root to u. If it is lean (optimal, with the fewest edges)
// and the edge is not positive, it also has a path from v that ends in a positive edge. So the edge can go if the least
// slack of such a walk brings the bound down to the cutoff. Two passes, O(m).
//
// Rounding. The bound's margin covers the errors of all the gains of a tree. Slacks are non-negative, so a sum of up to
// 2·10^6 of them is off by less than 10^-9 of itself, and the allowance is widened by that much.

#include <algorithm>

#include "dual/dual.hpp"

namespace fragtree {

namespace {

Buffer<double> bestGainPerVertex(const Dual& dual) {
  const Instance& graph = dual.graph;
  Buffer<double> bestGain(graph.vertexCount());
  for (Index vertex = 0; vertex < graph.vertexCount(); ++vertex) bestGain[vertex] = dual.bestGain[graph.color[vertex]];
  return bestGain;
}

}  // namespace

Buffer<double> slackAbove(const Dual& dual, double allowance) {
  const Instance& graph = dual.graph;
  const Buffer<double> bestGain = bestGainPerVertex(dual);
  Buffer<double> above(graph.vertexCount(), kInfinity);
  above[0] = 0;
  for (Index tail = 0; tail < graph.vertexCount(); ++tail) {
    const double start = above[tail];
    if (start > allowance) continue;
    for (Index edge = graph.firstOut[tail], end = graph.firstOut[tail + 1]; edge < end; ++edge) {
      const Index head = graph.head[edge];
      above[head] = std::min(above[head], start + (bestGain[head] - dual.gain[edge]));
    }
  }
  return above;
}

Buffer<std::uint8_t> slackRule(const Dual& dual, double cutoff) {
  const Instance& graph = dual.graph;
  const double allowance = (dual.bound - cutoff) * (1 + 1e-9);
  const Buffer<double> bestGain = bestGainPerVertex(dual);
  const Buffer<double> above = slackAbove(dual, allowance);
  const double mayEndAbove = dual.keepsAllTrees ? -kInfinity : 0;
  Buffer<std::uint8_t> deleted(graph.edgeCount(), 1);
  Buffer<double> below(graph.vertexCount(), kInfinity);
  for (Index tail = graph.vertexCount() - 1; tail >= 0; --tail) {
    const double start = above[tail];
    if (start > allowance) continue;
    double least = kInfinity;
    for (Index edge = graph.firstOut[tail], end = graph.firstOut[tail + 1]; edge < end; ++edge) {
      const Index head = graph.head[edge];
      const double onward[] = {below[head], 0};
      const double slack = bestGain[head] - dual.gain[edge] + onward[graph.weight[edge] > mayEndAbove ? 1 : 0];
      deleted[edge] = start + slack > allowance ? 1 : 0;
      least = std::min(least, slack);
    }
    below[tail] = least;
  }
  return deleted;
}

}  // namespace fragtree
