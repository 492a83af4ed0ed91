// What the present prices say of deciding a vertex, by the slacks of slack_rule.cpp. A tree that holds a vertex has a
// path to it. One that does not leaves its colour empty, and so forgoes the colour's term of the bound, or has a path
// to a rival. O(m).

#include <algorithm>

#include "dual/dual.hpp"

namespace fragtree {

Buffer<Prospect> prospects(const Dual& dual) {
  const Instance& graph = dual.graph;
  const Buffer<double> above = slackAbove(dual, kInfinity);
  // The two least losses per colour.
  Buffer<double> least(graph.colorCount);
  Buffer<double> second(graph.colorCount, kInfinity);
  for (Index color = 0; color < graph.colorCount; ++color) {
    least[color] = dual.required[color] != 0 ? kInfinity : dual.bestGain[color];
  }
  for (Index vertex = 1; vertex < graph.vertexCount(); ++vertex) {
    const Index color = graph.color[vertex];
    second[color] = std::min(second[color], std::max(least[color], above[vertex]));
    least[color] = std::min(least[color], above[vertex]);
  }
  const auto after = [&](double loss) { return dual.bound - loss * (1 - 1e-9); };
  Buffer<Prospect> all;
  for (Index vertex = 1; vertex < graph.vertexCount(); ++vertex) {
    const Index color = graph.color[vertex];
    if (above[vertex] == kInfinity) continue;
    const double otherwise = above[vertex] == least[color] ? second[color] : least[color];
    all.push_back({graph.inputVertex[vertex], after(above[vertex]), after(otherwise)});
  }
  return all;
}

}  // namespace fragtree
