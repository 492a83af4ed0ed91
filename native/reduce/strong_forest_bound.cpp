#include "reduce/forest_loss.hpp"
#include "reduce/kernels.hpp"
#include "reduce/table.hpp"
#include "support/dispatch.hpp"

namespace fragtree::reduce {
namespace {

constexpr Index kFields = 4;

// For each of N colours, the heaviest positive edge below a vertex that enters the colour. Its tail identifies it.
template <int N>
struct Records {
  Lanes<N> best{};
  Lanes<N> second{};
  Lanes<N> tail = splat<N>(kNone);
  Lanes<N> intoTail = splat<N>(-kInfinity);  // The heaviest edge below the vertex that enters the tail.

  // Takes in the records of a child. An edge that arrives along two paths must not become its own runner-up.
  void merge(const double* records, Lanes<N> child, Lanes<N> weight) {
    const Lanes<N> otherBest = load<N>(records);
    const Lanes<N> otherTail = load<N>(records + 2 * N);
    const Lanes<N> otherInto = otherTail == child ? weight : load<N>(records + 3 * N);
    second = larger(second, larger(load<N>(records + N), otherTail == tail ? Lanes<N>{} : smaller(best, otherBest)));
    intoTail = otherBest > best ? otherInto : larger(intoTail, otherTail == tail ? otherInto : intoTail);
    tail = otherBest > best ? otherTail : tail;
    best = larger(best, otherBest);
  }

  void storeAt(double* records) const {
    store(records, best);
    store(records + N, second);
    store(records + 2 * N, tail);
    store(records + 3 * N, intoTail);
  }
};

// One colour's record within a row of stored Records.
template <int N>
struct Record {
  Record(double* row, Index color) : cell(row + (color & -N) * kFields + (color & (N - 1))) {}
  double& best() { return cell[0]; }
  double& second() { return cell[N]; }
  double& tail() { return cell[2 * N]; }
  double& intoTail() { return cell[3 * N]; }
  double* cell;
};

template <int N>
void fillRow(const Instance& graph, const double* weight, Index vertex, Table& table) {
  const Index* head = graph.head.data();
  const Index* color = graph.color.data();
  const Index first = graph.firstOut[vertex];
  const Index end = graph.firstOut[vertex + 1];
  double* row = table[vertex];
  // A row starts at the block of its own colour, and children come sorted by colour.
  Index relevant = first;
  for (Index block = color[vertex] & (-2 * N); block < graph.colorCount; block += 2 * N) {
    while (relevant < end && color[head[relevant]] < block + 2 * N) ++relevant;
    Records<N> low;
    Records<N> high;
    for (Index edge = first; edge < relevant; ++edge) {
      const double* below = table[head[edge]] + block * kFields;
      low.merge(below, splat<N>(head[edge]), splat<N>(weight[edge]));
      high.merge(below + N * kFields, splat<N>(head[edge]), splat<N>(weight[edge]));
    }
    low.storeAt(row + block * kFields);
    high.storeAt(row + (block + N) * kFields);
  }
  for (Index edge = first; edge < end; ++edge) {
    if (weight[edge] <= 0) continue;
    Record<N> record(row, color[head[edge]]);
    record.second() = larger(record.second(), smaller(record.best(), weight[edge]));
    if (weight[edge] <= record.best()) continue;
    record.best() = weight[edge];
    record.tail() = vertex;
    record.intoTail() = -kInfinity;
  }
}

template <int N>
double boundOfRow(const Instance& graph, Index vertex, double* row, ForestLoss& loss) {
  double sum = 0;
  for (Index color = graph.color[vertex] + 1; color < graph.colorCount; ++color) {
    Record<N> record(row, color);
    sum += record.best();
    if (record.best() == record.second()) continue;
    const auto tail = static_cast<Index>(record.tail());
    const double entry = tail == vertex ? 0 : Record<N>(row, graph.color[tail]).best() - record.intoTail();
    loss.add(color, record.best() - record.second(), tail, graph.color[tail], entry);
  }
  return sum - loss.settle();
}

}  // namespace

// Lowers U(v) to the forest bound minus the loss that ForestLoss proves. The records of a vertex are merged from those
// of its children, bottom-up. O(km) time, O(kn) space.
Outcome strongForestBound(Reducer& reducer, Stop& stop) {
  const Instance& graph = reducer.graph();
  if (!fitsTable(graph.vertexCount(), graph.colorCount * kFields)) return Outcome::tooLarge;
  const double* weight = reducer.rounded().weight.data();
  ForestLoss loss(graph.vertexCount(), graph.colorCount);
  return vectorized([&]<int N>(Width<N>) {
    Table table(graph.vertexCount(), roundUp(graph.colorCount, 2 * N) * kFields);
    for (Index vertex = graph.vertexCount() - 1; vertex >= 0; --vertex) {
      const std::int64_t degree = graph.firstOut[vertex + 1] - graph.firstOut[vertex];
      if (stop.reachedAfter((degree + 1) * table.stride() / (kFields * N))) return Outcome::stopped;
      fillRow<N>(graph, weight, vertex, table);
      const double bound = degree == 0 ? 0 : boundOfRow<N>(graph, vertex, table[vertex], loss);
      reducer.upper[vertex] = smaller(reducer.upper[vertex], bound);
    }
    return Outcome::done;
  });
}

}  // namespace fragtree::reduce
