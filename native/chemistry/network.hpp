#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "chemistry/formula.hpp"
#include "support/block.hpp"

namespace fragtree::chemistry {

// A perceptron with two hidden layers that rates how much a formula looks like a real one. Each layer is stored as its
// biases, then one row of weights per input. Sums run in the same order as in the TypeScript engine.
class Network {
 public:
  static constexpr int kInputs = 30;
  static constexpr int kFirst = 32;
  static constexpr int kSecond = 16;
  static constexpr std::size_t kSize = (kInputs + 1) * kFirst + (kFirst + 1) * kSecond + kSecond;

  explicit Network(std::span<const double, kSize> weights) : weights_(weights.begin(), weights.end()) {}

  template <int W>
  double rate(const Counts& counts, int unsaturation) const {
    const double* second = weights_.data() + (kInputs + 1) * kFirst;
    const double* last = second + (kFirst + 1) * kSecond;
    const auto hidden = layer<W, kSecond>(layer<W, kFirst>(inputs(counts, unsaturation), weights_.data()), second);
    double sum = 0;
    for (int unit = 0; unit < kSecond; unit++) sum += hidden[unit] * last[unit];
    return sum;
  }

 private:
  static std::array<double, kInputs> inputs(const Counts& n, int unsaturation) {
    std::array<double, kInputs> x{};
    const double perCarbon = 1.0 / (n[kC] + 1);
    const int heavyHalogens = n[kCl] + n[kBr] + n[kI];
    x[0] = std::sqrt(static_cast<double>(n[kH])) * 0.5 - 2;
    x[1] = std::sqrt(static_cast<double>(n[kC])) - 4;
    for (int slot = kN; slot <= kI; slot++) {
      x[slot] = std::sqrt(static_cast<double>(n[slot]));
      x[slot + 8] = n[slot] > 0 ? 1 : 0;
    }
    x[18] = n[kH] * perCarbon * 2 - 2;
    x[19] = n[kN] * perCarbon * 4;
    x[20] = n[kO] * perCarbon * 3;
    x[21] = n[kF] * perCarbon * 2;
    x[22] = (n[kP] + n[kS]) * perCarbon * 6;
    x[23] = heavyHalogens * perCarbon * 6;
    x[24] = unsaturation * perCarbon * 2 - 2;
    x[25] = std::sqrt(static_cast<double>(std::max(unsaturation, 0))) - 3;
    x[26] = std::clamp(3 * n[kP] - n[kO] - n[kS], 0, 4) * 0.5;
    x[27] = n[kF] > 0 && n[kF] % 3 == 0 ? 1 : 0;
    x[28] = n[kO] * 0.2 - 1;
    x[29] = std::min<int>(n[kN], 2) - 1;
    return x;
  }

  template <int W, int Units, std::size_t Inputs>
  static std::array<double, Units> layer(const std::array<double, Inputs>& input, const double* weights) {
    constexpr int kBlocks = Units / kBlock;
    Block<W> sums[kBlocks];
    for (int block = 0; block < kBlocks; block++) sums[block] = Block<W>::load(weights + block * kBlock);
    for (const double value : input) {
      weights += Units;
      const auto factor = Block<W>::all(value);
      for (int block = 0; block < kBlocks; block++) {
        sums[block] = sums[block] + factor * Block<W>::load(weights + block * kBlock);
      }
    }
    std::array<double, Units> output;
    for (int block = 0; block < kBlocks; block++) larger(sums[block], Block<W>::all(0)).store(&output[block * kBlock]);
    return output;
  }

  // A copy, aligned for vector loads.
  Buffer<double> weights_;
};

}  // namespace fragtree::chemistry
