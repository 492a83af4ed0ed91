#include "reduce/kernels.hpp"
#include "reduce/lanes.hpp"
#include "reduce/table.hpp"
#include "support/dispatch.hpp"

namespace fragtree::reduce {
namespace {

// So many registers gather a strip of colours over all children before they are stored.
constexpr int kRegisters = 4;

// Works through the table in strips of colours, which share one small piece of memory that stays in the cache.
template <int N>
class Strips {
 public:
  static constexpr Index kWidth = kRegisters * N;

  Strips(const Instance& graph, const Grid& grid)
      : graph_(graph),
        grid_(grid),
        heaviest_(graph.vertexCount(), kWidth),
        nextEdge_(graph.firstOut),
        sums_(graph.vertexCount(), 0) {}

  // Strips must come in rising order. False if stopped.
  bool add(Index firstColor, Stop& stop) {
    // With ordered colours, only earlier vertices have anything in the strip.
    while (vertexEnd_ < graph_.vertexCount() && (!graph_.ordered || graph_.color[vertexEnd_] < firstColor + kWidth)) {
      ++vertexEnd_;
    }
    for (Index vertex = vertexEnd_ - 1; vertex >= 0; --vertex) {
      if (stop.reachedAfter(graph_.firstOut[vertex + 1] - graph_.firstOut[vertex] + 1)) return false;
      fillRow(vertex, firstColor);
    }
    return true;
  }

  const Buffer<double>& sums() const { return sums_; }

 private:
  void fillRow(Index vertex, Index firstColor) {
    const Index* head = graph_.head.data();
    const Index* color = graph_.color.data();
    const Index end = graph_.firstOut[vertex + 1];
    Lanes<N> best[kRegisters] = {};
    Index edge = graph_.firstOut[vertex];
    for (const Index vertexEnd = vertexEnd_; edge < end && head[edge] < vertexEnd; ++edge) {
      const double* below = heaviest_[head[edge]];
      for (int part = 0; part < kRegisters; ++part) best[part] = larger(best[part], load<N>(below + part * N));
    }
    double* row = heaviest_[vertex];
    for (int part = 0; part < kRegisters; ++part) store(row + part * N, best[part]);
    for (Index own = nextEdge_[vertex]; own < edge; ++own) {
      const auto column = static_cast<std::uint32_t>(color[head[own]] - firstColor);
      if (column < kWidth) row[column] = larger(row[column], graph_.weight[own]);
    }
    if (graph_.ordered) nextEdge_[vertex] = edge;
    Lanes<N> sum{};
    for (int part = 0; part < kRegisters; ++part) sum += grid_.raise(load<N>(row + part * N));
    sums_[vertex] += sumOf<N>(sum);
  }

  const Instance& graph_;
  Grid grid_;
  Table heaviest_;
  Buffer<Index> nextEdge_;  // A vertex's edges before this one lead to earlier strips.
  Buffer<double> sums_;
  Index vertexEnd_ = 0;
};

}  // namespace

// Lowers U(v) to the sum, over colours, of the heaviest positive edge below v that enters the colour: a tree enters
// each colour at most once. A vertex's row of heaviest edges is the maximum of its children's rows and its own edges.
// O(km) time. The limit on tables applies to all strips together: it also bounds the time.
Outcome forestBound(Reducer& reducer, Stop& stop) {
  const Instance& graph = reducer.graph();
  if (!fitsTable(graph.vertexCount(), graph.colorCount)) return Outcome::tooLarge;
  const Grid& grid = reducer.grid();
  return vectorized([&]<int N>(Width<N>) {
    Strips<N> strips(graph, grid);
    for (Index color = 0; color < graph.colorCount; color += Strips<N>::kWidth) {
      if (!strips.add(color, stop)) return Outcome::stopped;
    }
    for (Index vertex = 0; vertex < graph.vertexCount(); ++vertex) {
      reducer.upper[vertex] = smaller(reducer.upper[vertex], strips.sums()[vertex]);
    }
    return Outcome::done;
  });
}

}  // namespace fragtree::reduce
