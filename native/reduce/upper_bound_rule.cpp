#include "reduce/kernels.hpp"

namespace fragtree::reduce {

// Deletes (u,v) if w(u,v) + U(v) ≤ 0: cutting the branch off loses nothing, and saves edges. O(m).
Outcome upperBoundRule(Reducer& reducer, Stop& /*stop*/) {
  Instance& graph = reducer.graph();
  const Index* head = graph.head.data();
  const double* weight = graph.weight.data();
  const double* upper = reducer.upper.data();
  Buffer<std::uint8_t> marks(graph.edgeCount());
  for (std::uint8_t& mark : marks) mark = upper[*head++] <= -*weight++ ? 1 : 0;
  graph.deleteEdges(marks);
  return Outcome::done;
}

}  // namespace fragtree::reduce
