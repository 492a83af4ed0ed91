#include "dual/dual.hpp"
#include "heuristic/local_search.hpp"

namespace fragtree {

namespace {

// Among so many working edges, those that rest longer are too far off to be worth trying.
constexpr std::size_t kManyWorkingEdges = 4096;
constexpr Index kLongestRest = 3;

// Top-down, each colour takes the vertex that has the largest share from the vertices taken so far. Rounding every
// colour on its own would mix the trees of which the fractional one is a blend.
Buffer<Index> roundShares(const Dual& dual) {
  const Instance& graph = dual.graph;
  Buffer<double> support = vertexShares(dual);
  for (double& share : support) share *= 0.1;
  Buffer<Index> holder(graph.colorCount, kNone);
  holder[0] = 0;
  for (const WorkingEdge& edge : dual.working) {
    if (holder[graph.color[edge.tail]] != edge.tail) continue;
    support[edge.head] += edge.share;
    Index& rival = holder[graph.color[edge.head]];
    if (support[edge.head] > (rival == kNone ? 0 : support[rival])) rival = edge.head;
  }
  return holder;
}

// The working edges, and those out of a holder that are positive or lead to another; all, if that is not many more.
Buffer<Arc> arcsWorthTrying(const Dual& dual, const Buffer<Index>& holder) {
  const Instance& graph = dual.graph;
  const bool takesAll = static_cast<std::size_t>(graph.edgeCount()) <= 2 * dual.working.size() + 512;
  const bool takesFar = dual.working.size() <= kManyWorkingEdges;
  Buffer<Arc> arcs;
  arcs.reserve(2 * dual.working.size() + 512);
  auto working = dual.working.begin();
  for (Index tail = 0; tail < graph.vertexCount(); ++tail) {
    if (takesAll || holder[graph.color[tail]] == tail) {
      for (Index edge = graph.firstOut[tail], end = graph.firstOut[tail + 1]; edge < end; ++edge) {
        const Index head = graph.head[edge];
        const bool isWorking = working != dual.working.end() && working->edge == edge;
        working += isWorking ? 1 : 0;
        if (takesAll || isWorking || graph.weight[edge] > 0 || holder[graph.color[head]] == head) {
          arcs.push_back({tail, head, edge, graph.weight[edge]});
        }
      }
    }
    for (; working != dual.working.end() && working->tail == tail; ++working) {
      if (takesFar || working->rest <= kLongestRest)
        arcs.push_back({tail, working->head, working->edge, working->weight});
    }
  }
  return arcs;
}

}  // namespace

Buffer<Index> readTree(const Dual& dual, int moves, Stop stop) {
  Buffer<Index> holder = roundShares(dual);
  Buffer<Arc> arcs = arcsWorthTrying(dual, holder);
  // Among all trees, the subproblem's own is wanted, even where dropping a required vertex would give a heavier one.
  if (dual.keepsAllTrees) {
    const double reward = 2 * dual.largestWeight * dual.graph.colorCount + dual.unit;
    for (Arc& arc : arcs) arc.weight += dual.required[dual.graph.color[arc.head]] != 0 ? reward : 0;
  }
  return localSearch(dual.graph.color, arcs, std::move(holder), moves, stop);
}

}  // namespace fragtree
