#include "reduce/kernels.hpp"
#include "reduce/lanes.hpp"
#include "reduce/table.hpp"
#include "support/dispatch.hpp"

namespace fragtree::reduce {
namespace {

// So many registers gather a block of colours over all children before they are stored.
constexpr int kRegisters = 4;

template <int N>
Outcome lowerByForests(Reducer& reducer, const double* weight, Stop& stop) {
  constexpr Index kColumns = kRegisters * N;
  const Instance& graph = reducer.graph();
  const Index* head = graph.head.data();
  const Index* color = graph.color.data();
  Table heaviest(graph.vertexCount(), roundUp(graph.colorCount, kColumns));
  const Index stride = heaviest.stride();
  for (Index vertex = graph.vertexCount() - 1; vertex >= 0; --vertex) {
    const Index first = graph.firstOut[vertex];
    const Index end = graph.firstOut[vertex + 1];
    if (stop.reachedAfter(std::int64_t{end - first + 1} * stride / kColumns)) return Outcome::stopped;
    double* row = heaviest[vertex];
    // With ordered colours, a row starts at the block of its own colour, and children come sorted by colour.
    const Index firstBlock = graph.ordered ? color[vertex] / kColumns * kColumns : 0;
    Index relevant = graph.ordered ? first : end;
    for (Index block = firstBlock; block < stride; block += kColumns) {
      while (relevant < end && color[head[relevant]] < block + kColumns) ++relevant;
      Lanes<N> best[kRegisters] = {};
      for (Index edge = first; edge < relevant; ++edge) {
        const double* below = heaviest[head[edge]] + block;
        for (int part = 0; part < kRegisters; ++part) best[part] = larger(best[part], load<N>(below + part * N));
      }
      for (int part = 0; part < kRegisters; ++part) store(row + block + part * N, best[part]);
    }
    for (Index edge = first; edge < end; ++edge) row[color[head[edge]]] = larger(row[color[head[edge]]], weight[edge]);
    Lanes<N> sum{};
    for (Index column = firstBlock; column < stride; column += N) sum += load<N>(row + column);
    reducer.upper[vertex] = smaller(reducer.upper[vertex], sumOf<N>(sum));
  }
  return Outcome::done;
}

}  // namespace

// Lowers U(v) to the sum, over colours, of the heaviest positive edge below v that enters the colour: a tree enters
// each colour at most once. A vertex's row of heaviest edges is the maximum of its children's rows and its own edges.
// O(km) time, O(kn) space.
Outcome forestBound(Reducer& reducer, Stop& stop) {
  if (!fitsTable(reducer.graph().vertexCount(), reducer.graph().colorCount)) return Outcome::tooLarge;
  const double* weight = reducer.rounded().weight.data();
  return vectorized([&]<int N>(Width<N>) { return lowerByForests<N>(reducer, weight, stop); });
}

}  // namespace fragtree::reduce
