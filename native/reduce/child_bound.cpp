#include <algorithm>

#include "reduce/kernels.hpp"
#include "support/dispatch.hpp"

namespace fragtree::reduce {
namespace {

// Clearing so many cells in a row costs as much as clearing one through an edge.
constexpr Index kColorsPerScatter = 32;

// The child bound of one vertex, or some value of at least its U. `best` is all 0 before and after.
template <int N>
double sumOfBestChildren(const Instance& graph, const Grid& grid, Index vertex, const double* upper, double* best) {
  const Index* head = graph.head.data();
  const Index* color = graph.color.data();
  const Index first = graph.firstOut[vertex];
  const Index end = graph.firstOut[vertex + 1];
  double sum = 0;
  Index edge = first;
  while (edge < end && sum < upper[vertex]) {
    double weight[N];
    if (edge + N <= graph.edgeCount()) {
      store(weight, grid.raise(load<N>(&graph.weight[edge])));
    } else {
      for (Index last = edge; last < end; ++last) weight[last - edge] = grid.raise(graph.weight[last]);
    }
    for (Index lane = 0; lane < N && edge < end; ++lane, ++edge) {
      const double before = best[color[head[edge]]];
      const double after = larger(before, weight[lane] + upper[head[edge]]);
      best[color[head[edge]]] = after;
      sum += after - before;
    }
  }
  if (graph.colorCount < kColorsPerScatter * (edge - first)) {
    std::fill_n(best, graph.colorCount, 0);
  } else {
    while (edge > first) best[color[head[--edge]]] = 0;
  }
  return sum;
}

}  // namespace

// Lowers U(v) to the sum, over colours, of the best w(v,x) + U(x) that is positive: v has at most one child of each
// colour. Bottom-up, so that each vertex profits from its children's new bounds. O(m).
Outcome childBound(Reducer& reducer, Stop& stop) {
  const Instance& graph = reducer.graph();
  const Grid& grid = reducer.grid();
  Buffer<double> best(graph.colorCount, 0);
  return vectorized([&]<int N>(Width<N>) {
    double* upper = reducer.upper.data();
    for (Index vertex = graph.vertexCount() - 1; vertex >= 0; --vertex) {
      if (stop.reachedAfter(graph.firstOut[vertex + 1] - graph.firstOut[vertex] + 1)) return Outcome::stopped;
      upper[vertex] = smaller(upper[vertex], sumOfBestChildren<N>(graph, grid, vertex, upper, best.data()));
    }
    return Outcome::done;
  });
}

}  // namespace fragtree::reduce
