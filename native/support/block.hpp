#pragma once

#include <array>
#include <cstring>
#include <utility>

#include "support/buffer.hpp"

namespace fragtree {

inline constexpr Index kBlock = 8;

template <int W>
struct Register {
#ifdef __GNUC__
  using Type [[gnu::vector_size(W * sizeof(double))]] = double;
#else
  using Type = double;
#endif
};

// N doubles in registers of W. Every width adds in the same order, so that all instruction sets agree to the bit.
template <int W, int N = kBlock>
struct Block {
  using Part = typename Register<W>::Type;
  static constexpr int kParts = N / W;
  Part parts[kParts];

  template <class Operation>
  static Block each(Operation operation) {
    Block result;
    for (int part = 0; part < kParts; ++part) operation(result.parts[part], part);
    return result;
  }

  static Block all(double value) {
    // Through an array, which the compiler turns into one broadcast once it knows the instruction set.
    std::array<double, W> lanes;
    lanes.fill(value);
    return each([&](Part& out, int) { std::memcpy(&out, lanes.data(), sizeof(Part)); });
  }
  static Block load(const double* source) {
    return each([&](Part& out, int part) { std::memcpy(&out, source + part * W, sizeof(Part)); });
  }
  // Lane i is `read(i)`.
  template <class Read>
  static Block gather(Read read) {
    return each([&](Part& out, int part) {
      [&]<int... Lane>(std::integer_sequence<int, Lane...>) { out = Part{read(part * W + Lane)...}; }
      (std::make_integer_sequence<int, W>{});
    });
  }
  void store(double* target) const {
    for (int part = 0; part < kParts; ++part) std::memcpy(target + part * W, &parts[part], sizeof(Part));
  }

  friend Block operator+(const Block& a, const Block& b) {
    return each([&](Part& out, int part) { out = a.parts[part] + b.parts[part]; });
  }
  friend Block operator-(const Block& a, const Block& b) {
    return each([&](Part& out, int part) { out = a.parts[part] - b.parts[part]; });
  }
  friend Block operator*(const Block& a, const Block& b) {
    return each([&](Part& out, int part) { out = a.parts[part] * b.parts[part]; });
  }
  friend Block operator/(const Block& a, const Block& b) {
    return each([&](Part& out, int part) { out = a.parts[part] / b.parts[part]; });
  }
  // Per lane: `yes` where a > b, else `no`.
  friend Block ifAbove(const Block& a, const Block& b, const Block& yes, const Block& no) {
    return each([&](Part& out, int part) { out = a.parts[part] > b.parts[part] ? yes.parts[part] : no.parts[part]; });
  }
  friend Block larger(const Block& a, const Block& b) { return ifAbove(a, b, a, b); }
  friend Block smaller(const Block& a, const Block& b) { return ifAbove(b, a, a, b); }

  double sum() const {
    static_assert(N == 4 || N == 8);
    std::array<double, N> lane;
    store(lane.data());
    if constexpr (N == 4) {
      return (lane[0] + lane[2]) + (lane[1] + lane[3]);
    } else {
      return ((lane[0] + lane[4]) + (lane[2] + lane[6])) + ((lane[1] + lane[5]) + (lane[3] + lane[7]));
    }
  }
};

}  // namespace fragtree
