#include <array>

#include "reduce/kernels.hpp"

namespace fragtree::reduce {

// Deletes the edges whose tail cannot be reached from the root. One pass in topological order, O(m).
Outcome unreachableRule(Reducer& reducer, Stop& /*stop*/) {
  Instance& graph = reducer.graph();
  const Index* head = graph.head.data();
  Buffer<Index> reached(graph.vertexCount(), 0);
  Buffer<std::uint8_t> marks;
  reached[0] = 1;
  for (Index vertex = 0; vertex < graph.vertexCount(); ++vertex) {
    const Index first = graph.firstOut[vertex];
    const Index end = graph.firstOut[vertex + 1];
    if (reached[vertex] != 0) {
      Index edge = first;
      for (; edge + 4 <= end; edge += 4) {
        const std::array heads{head[edge], head[edge + 1], head[edge + 2], head[edge + 3]};
        for (const Index next : heads) reached[next] = 1;
      }
      for (; edge < end; ++edge) reached[head[edge]] = 1;
    } else if (first < end) {
      marks.resize(graph.edgeCount(), 0);
      std::fill(marks.begin() + first, marks.begin() + end, 1);
    }
  }
  graph.deleteEdges(marks);
  return Outcome::done;
}

}  // namespace fragtree::reduce
