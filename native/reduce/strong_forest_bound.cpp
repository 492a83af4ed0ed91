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
  void merge(const double* records) {
    const Lanes<N> otherBest = load<N>(records);
    const Lanes<N> otherTail = load<N>(records + 2 * N);
    const Lanes<N> otherInto = load<N>(records + 3 * N);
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
      low.merge(below);
      high.merge(below + N * kFields);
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

// Evaluates the rows, and completes them: a vertex's own edges may be the heaviest into the tails.
template <int N>
class RowBound {
 public:
  RowBound(const Instance& graph, const double* weight)
      : graph_(graph),
        weight_(weight),
        ownEdge_(graph.vertexCount(), -kInfinity),
        withGap_(graph.colorCount),
        loss_(graph.vertexCount(), graph.colorCount) {}

  double of(Index vertex, double* row) {
    double sum = 0;
    Index gapCount = 0;
    for (Index color = graph_.color[vertex] + 1, end = graph_.colorCount; color < end; ++color) {
      Record<N> record(row, color);
      sum += record.best();
      withGap_[gapCount] = color;
      gapCount += record.best() > record.second() ? 1 : 0;
    }
    const Index first = graph_.firstOut[vertex];
    const Index end = graph_.firstOut[vertex + 1];
    for (Index edge = first; edge < end; ++edge) ownEdge_[graph_.head[edge]] = weight_[edge];
    // Without a gap here there is none further up, so the other records' `intoTail` is never read.
    for (const Index color : std::span(withGap_).first(gapCount)) {
      Record<N> record(row, color);
      const auto tail = static_cast<Index>(record.tail());
      record.intoTail() = larger(record.intoTail(), ownEdge_[tail]);
      const double entry = Record<N>(row, graph_.color[tail]).best() - record.intoTail();
      loss_.add(color, record.best() - record.second(), tail, graph_.color[tail], tail == vertex ? 0 : entry);
    }
    for (Index edge = first; edge < end; ++edge) ownEdge_[graph_.head[edge]] = -kInfinity;
    return sum - loss_.settle();
  }

 private:
  const Instance& graph_;
  const double* weight_;
  Buffer<double> ownEdge_;
  Buffer<Index> withGap_;
  ForestLoss loss_;
};

}  // namespace

// Lowers U(v) to the forest bound minus the loss that ForestLoss proves. The records of a vertex are merged from those
// of its children, bottom-up. O(km) time, O(kn) space.
Outcome strongForestBound(Reducer& reducer, Stop& stop) {
  const Instance& graph = reducer.graph();
  if (!fitsTable(graph.vertexCount(), graph.colorCount * kFields)) return Outcome::tooLarge;
  const double* weight = reducer.roundedWeights().data();
  return vectorized([&]<int N>(Width<N>) {
    RowBound<N> rowBound(graph, weight);
    Table table(graph.vertexCount(), roundUp(graph.colorCount, 2 * N) * kFields);
    for (Index vertex = graph.vertexCount() - 1; vertex >= 0; --vertex) {
      const std::int64_t degree = graph.firstOut[vertex + 1] - graph.firstOut[vertex];
      if (stop.reachedAfter((degree + 1) * table.stride() / (kFields * N))) return Outcome::stopped;
      fillRow<N>(graph, weight, vertex, table);
      const double bound = degree == 0 ? 0 : rowBound.of(vertex, table[vertex]);
      reducer.upper[vertex] = smaller(reducer.upper[vertex], bound);
    }
    return Outcome::done;
  });
}

}  // namespace fragtree::reduce
