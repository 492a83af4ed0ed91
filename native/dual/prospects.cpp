// What the present prices say of deciding a vertex, by the slacks of slack_rule.cpp. A tree that holds a vertex has a
// path to it. One that does not leaves its colour empty, and so forgoes the colour's term of the bound, or has a path
// to a rival. It also fills every colour without the edges at that vertex, and those slacks add up. O(m).

#include <algorithm>

#include "dual/dual.hpp"

namespace fragtree {

namespace {

// Per vertex: the sum over the colours of the least slack of a way to fill or leave each that does not touch the
// vertex. Only colours whose best edge touches it count.
Buffer<double> slackWithout(const Dual& dual) {
  const Instance& graph = dual.graph;
  struct Ways {
    double best = kInfinity;
    Index tail = 0;
    Index head = 0;
    double withoutTail = kInfinity;
    double withoutHead = kInfinity;
  };
  Buffer<Ways> colors(graph.colorCount, Ways{});
  for (Index color = 0; color < graph.colorCount; ++color) {
    if (dual.required[color] == 0) colors[color].best = dual.bestGain[color];
  }
  for (Index tail = 0; tail < graph.vertexCount(); ++tail) {
    for (Index edge = graph.firstOut[tail]; edge < graph.firstOut[tail + 1]; ++edge) {
      const Index head = graph.head[edge];
      Ways& ways = colors[graph.color[head]];
      const double slack = dual.bestGain[graph.color[head]] - dual.gain[edge];
      const double worse = std::max(slack, ways.best);
      if (tail != ways.tail) ways.withoutTail = std::min(ways.withoutTail, worse);
      if (head != ways.head) ways.withoutHead = std::min(ways.withoutHead, worse);
      if (slack < ways.best) ways = {slack, tail, head, ways.withoutTail, ways.withoutHead};
    }
  }
  Buffer<double> total(graph.vertexCount(), 0.0);
  for (const Ways& ways : colors) {
    total[ways.tail] += ways.withoutTail;
    total[ways.head] += ways.withoutHead;
  }
  return total;
}

}  // namespace

Buffer<Prospect> prospects(const Dual& dual) {
  const Instance& graph = dual.graph;
  const Buffer<double> above = slackAbove(dual, kInfinity);
  const Buffer<double> apart = slackWithout(dual);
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
    all.push_back({graph.inputVertex[vertex], after(above[vertex]), after(std::max(otherwise, apart[vertex]))});
  }
  return all;
}

}  // namespace fragtree
