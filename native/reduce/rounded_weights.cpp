#include "reduce/rounded_weights.hpp"

#include <cmath>

#include "reduce/lanes.hpp"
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

template <int N>
void raiseToGrid(const double* weight, Index count, double ceiling, double step, double* rounded) {
  const double shift = step * 0x1.8p52;  // Doubles near it are one step apart.
  const auto raise = [&](auto value, auto least) {
    const auto clamped = larger(value, least);
    const auto nearest = (clamped + shift) - shift;
    return nearest < clamped ? nearest + step : nearest;
  };
  Index edge = 0;
  for (; edge + N <= count; edge += N) store(rounded + edge, raise(load<N>(weight + edge), splat<N>(-2 * ceiling)));
  for (; edge < count; ++edge) rounded[edge] = raise(weight[edge], -2 * ceiling);
}

}  // namespace

RoundedWeights roundWeights(const Instance& graph) {
  RoundedWeights rounded;
  rounded.weight.resize(graph.edgeCount());
  vectorized([&]<int N>(Width<N>) {
    const double scale = graph.colorCount * heaviest<N>(graph.weight.data(), graph.edgeCount());
    rounded.ceiling = std::ldexp(2.0, std::ilogb(scale));
    const double step = rounded.ceiling * 0x1p-49;
    rounded.margin = graph.colorCount * step;
    raiseToGrid<N>(graph.weight.data(), graph.edgeCount(), rounded.ceiling, step, rounded.weight.data());
  });
  return rounded;
}

}  // namespace fragtree::reduce
