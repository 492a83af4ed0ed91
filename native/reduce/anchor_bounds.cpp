#include "reduce/kernels.hpp"
#include "reduce/lanes.hpp"
#include "support/dispatch.hpp"

namespace fragtree::reduce {
namespace {

// So many registers gather a block of columns over all parents before they are stored.
constexpr int kRegisters = 8;

template <int N>
void inheritFromParents(std::span<const InEdges::Entry> parents, Table& table, Index vertex) {
  for (Index block = 0; block < table.stride(); block += kRegisters * N) {
    Lanes<N> least[kRegisters];
    for (Lanes<N>& part : least) part = splat<N>(parents.empty() ? -kInfinity : kInfinity);
    for (const InEdges::Entry& parent : parents) {
      const double* above = table[parent.tail] + block;
      for (int part = 0; part < kRegisters; ++part) least[part] = smaller(least[part], load<N>(above + part * N));
    }
    for (int part = 0; part < kRegisters; ++part) store(table[vertex] + block + part * N, least[part]);
  }
}

// A tree that holds u holds one of its parents. So the path to u is sure to offer, to each target, the better of u's
// own edge and the worst offer among its parents. Top-down; O(m) time and O(n) space per column.
template <class ColumnOf>
Outcome computeAnchors(Reducer& reducer, Index columns, ColumnOf columnOf, std::optional<Table>& result, Stop& stop) {
  const LiveGraph& graph = reducer.live();
  result.reset();
  if (!fitsTable(graph.vertexCount(), columns)) return Outcome::tooLarge;
  const InEdges& in = reducer.inEdges();
  return vectorized([&]<int N>(Width<N>) {
    // The slide rule reads up to a register past the last column.
    Table table(graph.vertexCount(), roundUp(columns + N - 1, kRegisters * N));
    for (Index vertex = 0; vertex < graph.vertexCount(); ++vertex) {
      if (stop.reachedAfter(std::int64_t{columns} * (std::ssize(in.into(vertex)) + 1) / N + 1)) return Outcome::stopped;
      inheritFromParents<N>(in.into(vertex), table, vertex);
      double* row = table[vertex];
      for (Index edge = graph.firstOut[vertex]; edge < graph.firstOut[vertex + 1]; ++edge) {
        const Index column = columnOf(graph.head[edge]);
        row[column] = larger(row[column], graph.weight[edge]);
      }
    }
    result = std::move(table);
    return Outcome::done;
  });
}

}  // namespace

// L(u,x): every path from the root to u has a vertex with an edge to x of at least this weight.
Outcome anchorBounds(Reducer& reducer, Stop& stop) {
  const auto itself = [](Index vertex) { return vertex; };
  return computeAnchors(reducer, reducer.live().vertexCount(), itself, reducer.anchors, stop);
}

// A(u,i): the same, for an edge to some vertex of colour i.
Outcome colorAnchorBounds(Reducer& reducer, Stop& stop) {
  const LiveGraph& graph = reducer.live();
  const auto colorOf = [&](Index vertex) { return graph.color[vertex]; };
  return computeAnchors(reducer, graph.colorCount(), colorOf, reducer.colorAnchors, stop);
}

}  // namespace fragtree::reduce
