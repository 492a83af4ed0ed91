#include "reduce/kernels.hpp"
#include "reduce/lanes.hpp"

namespace fragtree::reduce {

// Lowers U(v) to the sum, over colours, of the best w(v,x) + U(x) that is positive: v has at most one child of each
// colour. Bottom-up, so that each vertex profits from its children's new bounds. O(m).
Outcome childBound(Reducer& reducer, Stop& stop) {
  const Instance& graph = reducer.graph();
  const double* weight = reducer.rounded().weight.data();
  const Index* head = graph.head.data();
  const Index* color = graph.color.data();
  double* upper = reducer.upper.data();
  Buffer<double> best(graph.colorCount, 0);
  for (Index vertex = graph.vertexCount() - 1; vertex >= 0; --vertex) {
    const Index first = graph.firstOut[vertex];
    const Index end = graph.firstOut[vertex + 1];
    if (stop.reachedAfter(end - first + 1)) return Outcome::stopped;
    const double known = upper[vertex];
    double sum = 0;
    Index edge = first;
    for (; edge < end && sum < known; ++edge) {
      const double before = best[color[head[edge]]];
      const double after = larger(before, weight[edge] + upper[head[edge]]);
      best[color[head[edge]]] = after;
      sum += after - before;
    }
    while (edge > first) best[color[head[--edge]]] = 0;
    upper[vertex] = smaller(known, sum);
  }
  return Outcome::done;
}

}  // namespace fragtree::reduce
