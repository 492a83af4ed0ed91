#include "reduce/kernels.hpp"

namespace fragtree::reduce {

// Deletes (u,v) if w(u,v) + U(v) ≤ 0: cutting the branch off loses nothing, and saves edges. O(m).
Outcome upperBoundRule(Reducer& reducer, Stop& /*stop*/) {
  Instance& graph = reducer.graph();
  Buffer<std::uint8_t> marks(graph.edgeCount());
  for (Index edge = 0; edge < graph.edgeCount(); ++edge) {
    marks[edge] = reducer.upper[graph.head[edge]] <= -graph.weight[edge] ? 1 : 0;
  }
  graph.deleteEdges(marks);
  return Outcome::done;
}

}  // namespace fragtree::reduce
