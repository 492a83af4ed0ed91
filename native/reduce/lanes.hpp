#pragma once

#include <cstring>
#include <limits>
#include <utility>

#include "support/block.hpp"

namespace fragtree::reduce {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// N doubles, with the arithmetic, comparisons and `?:` of one.
template <int N>
using Lanes = typename Register<N>::Type;

template <int N>
Lanes<N> load(const double* source) {
  Lanes<N> lanes;
  std::memcpy(&lanes, source, sizeof lanes);
  return lanes;
}

template <class V>
void store(double* target, V lanes) {
  std::memcpy(target, &lanes, sizeof lanes);
}

template <int N>
Lanes<N> splat(double value) {
  return Lanes<N>{} + value;  // GCC builds the other spellings lane by lane.
}

// One cell from each of N rows.
template <int N>
Lanes<N> gather(const double* const* rows, Index column) {
  return [&]<int... Lane>(std::integer_sequence<int, Lane...>) { return Lanes<N>{rows[Lane][column]...}; }
  (std::make_integer_sequence<int, N>{});
}

template <class V>
V larger(V a, V b) {
  return a > b ? a : b;
}

template <class V>
V smaller(V a, V b) {
  return a < b ? a : b;
}

// Folds the lanes into one number, half against half.
template <int N, class Combine>
double fold(Lanes<N> lanes, Combine combine) {
  double values[N];
  store(values, lanes);
  if constexpr (N == 1) {
    return values[0];
  } else if constexpr (N == 2) {
    return combine(values[0], values[1]);
  } else {
    return fold<N / 2>(combine(load<N / 2>(values), load<N / 2>(values + N / 2)), combine);
  }
}

template <int N>
double sumOf(Lanes<N> lanes) {
  return fold<N>(lanes, [](auto a, auto b) { return a + b; });
}

template <int N>
double largestOf(Lanes<N> lanes) {
  return fold<N>(lanes, [](auto a, auto b) { return larger(a, b); });
}

constexpr Index roundUp(Index count, Index multiple) { return (count + multiple - 1) / multiple * multiple; }

}  // namespace fragtree::reduce
