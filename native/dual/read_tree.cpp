#include "dual/dual.hpp"
#include "heuristic/local_search.hpp"

namespace fragtree {

// Each colour starts with its vertex of largest share; local search on the working edges does the rest.
Buffer<Index> readTree(const Dual& dual, int moves, Stop stop) {
  const Instance& graph = dual.graph;
  const Buffer<double> shares = vertexShares(dual);
  Buffer<Index> holder(graph.colorCount, kNone);
  holder[0] = 0;
  for (const Index vertex : dual.workingVertices) {
    Index& rival = holder[graph.color[vertex]];
    if (shares[vertex] > (rival == kNone ? 0 : shares[rival])) rival = vertex;
  }
  Buffer<Arc> arcs;
  arcs.reserve(dual.working.size());
  for (const WorkingEdge& edge : dual.working) arcs.push_back({edge.tail, edge.head, edge.weight});
  Buffer<Index> tree = localSearch(graph.color, arcs, std::move(holder), moves, stop);
  for (Index& arc : tree) arc = graph.inputEdge[dual.working[arc].edge];
  return tree;
}

}  // namespace fragtree
