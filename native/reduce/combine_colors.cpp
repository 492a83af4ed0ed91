#include <algorithm>

#include "reduce/kernels.hpp"

namespace fragtree::reduce {
namespace {

constexpr Index kNoFeeder = -2;

// Per colour: the one colour that it feeds, or a negative number.
Buffer<Index> fedColors(const Instance& graph) {
  Buffer<Index> fed(graph.colorCount, kNone);
  fed[0] = kNoFeeder;
  for (Index vertex = 0; vertex < graph.vertexCount(); ++vertex) {
    const Index first = graph.firstOut[vertex];
    const Index end = graph.firstOut[vertex + 1];
    if (first == end) continue;
    const Index target = graph.color[graph.head[first]];
    Index& own = fed[graph.color[vertex]];
    own = (own == kNone || own == target) && graph.color[graph.head[end - 1]] == target ? target : kNoFeeder;
  }
  if (std::all_of(fed.begin(), fed.end(), [](Index target) { return target < 0; })) return fed;
  // Negative edges mark the root, which none enters: a branch on the sign would often be mispredicted.
  Buffer<Index> isPaidFor(graph.vertexCount(), 0);
  for (Index edge = 0; edge < graph.edgeCount(); ++edge) {
    isPaidFor[graph.head[edge] & -static_cast<Index>(graph.weight[edge] >= 0)] = 1;
  }
  for (Index vertex = 1; vertex < graph.vertexCount(); ++vertex) {
    if (isPaidFor[vertex] != 0) fed[graph.color[vertex]] = kNoFeeder;
  }
  return fed;
}

// Loads the graph anew under other colours, so that it is sorted by them, and keeps the caller's numbers.
void recolor(Instance& graph, const Buffer<Index>& newColor) {
  Buffer<Index> colors(graph.vertexCount());
  Buffer<Index> tails(graph.edgeCount());
  for (Index vertex = 0; vertex < graph.vertexCount(); ++vertex) {
    colors[vertex] = newColor[graph.color[vertex]];
    std::fill(tails.begin() + graph.firstOut[vertex], tails.begin() + graph.firstOut[vertex + 1], vertex);
  }
  Instance reloaded = loadInstance({colors, tails, graph.head, graph.weight, 0});
  for (Index& vertex : reloaded.inputVertex) vertex = graph.inputVertex[vertex];
  for (Index& color : reloaded.inputColor) color = graph.inputColor[color];
  for (Index& edge : reloaded.inputEdge) edge = graph.inputEdge[edge];
  graph = std::move(reloaded);
}

}  // namespace

// A colour feeds colour j if only negative edges enter it, and all edges that leave it enter j. In an optimal tree a
// feeder's vertex is no leaf, so it is the parent of the one vertex of colour j. Hence all feeders of j can share one
// colour; taking that of the last keeps the colours ordered. It deletes no edge, but tightens the LP. O(m).
Outcome combineColors(Reducer& reducer, Stop& /*stop*/) {
  Instance& graph = reducer.graph();
  const Buffer<Index> fed = fedColors(graph);
  Buffer<Index> lastFeeder(graph.colorCount, kNone);
  Buffer<Index> newColor(graph.colorCount);
  bool changed = false;
  for (Index color = graph.colorCount - 1; color >= 0; --color) {
    if (fed[color] >= 0 && lastFeeder[fed[color]] == kNone) lastFeeder[fed[color]] = color;
    newColor[color] = fed[color] >= 0 ? lastFeeder[fed[color]] : color;
    changed = changed || newColor[color] != color;
  }
  if (changed) recolor(graph, newColor);
  return Outcome::done;
}

}  // namespace fragtree::reduce
