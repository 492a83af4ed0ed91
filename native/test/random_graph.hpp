#pragma once

#include <algorithm>
#include <random>
#include <vector>

#include "graph/instance.hpp"

namespace fragtree::test {

// A small acyclic graph with ties, parallel edges and unreachable vertices. Even seeds give ordered colours.
inline Instance randomInstance(unsigned seed, Index vertexCount, Index colorCount) {
  std::mt19937 random(seed);
  std::vector<Index> colors(vertexCount);
  for (Index& color : colors) color = static_cast<Index>(random() % colorCount);
  if (seed % 2 == 0) std::sort(colors.begin(), colors.end());
  std::vector<Index> from;
  std::vector<Index> to;
  std::vector<double> weights;
  for (Index head = 1; head < vertexCount; ++head) {
    for (Index parents = static_cast<Index>(random() % (head + 2)); parents > 0; --parents) {
      from.push_back(static_cast<Index>(random() % head));
      to.push_back(head);
      weights.push_back((static_cast<double>(random() % 41) - 22) / 10);
    }
  }
  return loadInstance({colors, from, to, weights, 0});
}

// The optimum, by trying every set of vertices: each member takes its best parent in the set.
inline double bruteForce(const Instance& graph) {
  double best = 0;
  for (unsigned set = 1; set < 1U << graph.vertexCount(); set += 2) {
    std::vector<double> bestIn(graph.vertexCount(), -1e300);
    std::vector<int> uses(graph.colorCount, 0);
    double total = 0;
    for (Index vertex = 0; vertex < graph.vertexCount(); ++vertex) {
      if ((set >> vertex & 1) == 0) continue;
      if (vertex > 0) total += ++uses[graph.color[vertex]] > 1 ? -1e300 : bestIn[vertex];
      for (Index edge = graph.firstOut[vertex]; edge < graph.firstOut[vertex + 1]; ++edge) {
        bestIn[graph.head[edge]] = std::max(bestIn[graph.head[edge]], graph.weight[edge]);
      }
    }
    best = std::max(best, total);
  }
  return best;
}

}  // namespace fragtree::test
