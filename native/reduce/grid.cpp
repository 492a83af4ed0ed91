#include "reduce/grid.hpp"

#include <cmath>

#include "support/dispatch.hpp"

namespace fragtree::reduce {
namespace {

constexpr double kLeastScale = 0x1p-500;  // Keeps the grid clear of subnormal numbers.

template <int N>
double heaviest(const double* weight, Index count) {
  Lanes<N> even = splat<N>(kLeastScale);
  Lanes<N> odd = even;
  Index edge = 0;
  for (; edge + 2 * N <= count; edge += 2 * N) {
    even = larger(even, load<N>(weight + edge));
    odd = larger(odd, load<N>(weight + edge + N));
  }
  double result = largestOf<N>(larger(even, odd));
  for (; edge < count; ++edge) result = larger(result, weight[edge]);
  return result;
}

double treeBoundOf(const Instance& graph) {
  const double weight =
      vectorized([&]<int N>(Width<N>) { return heaviest<N>(graph.weight.data(), graph.edgeCount()); });
  return std::ldexp(2.0, std::ilogb(graph.colorCount * weight));
}

}  // namespace

Grid::Grid(const Instance& graph)
    : treeBound(treeBoundOf(graph)), step(treeBound * 0x1p-49), margin(graph.colorCount * step) {}

Buffer<double> Grid::raiseAll(std::span<const double> weights) const {
  Buffer<double> raised(weights.size());
  vectorized([&]<int N>(Width<N>) {
    const Grid grid = *this;  // A copy, which the stores cannot alias.
    double* target = raised.data();
    std::size_t edge = 0;
    for (; edge + N <= weights.size(); edge += N) store(target + edge, grid.raise(load<N>(&weights[edge])));
    for (; edge < weights.size(); ++edge) target[edge] = grid.raise(weights[edge]);
  });
  return raised;
}

}  // namespace fragtree::reduce
