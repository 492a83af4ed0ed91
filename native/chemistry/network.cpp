// Eight formulas go through the network at once, one per lane. Sums run in the same order as in the TypeScript engine.
#include "chemistry/network.hpp"

#include <algorithm>
#include <cmath>

#include "support/block.hpp"
#include "support/dispatch.hpp"

namespace fragtree::chemistry {
namespace {

using Lanes = std::array<double, kBlock>;
template <std::size_t Size>
using Layer = std::array<Lanes, Size>;

inline void describe(const Layer<kI + 1>& n, const Lanes& unsaturation, Layer<kNetworkInputs>& x) {
  for (int slot = kN; slot <= kI; slot++) {
    for (int lane = 0; lane < kBlock; lane++) {
      x[slot][lane] = std::sqrt(n[slot][lane]);
      x[slot + 8][lane] = n[slot][lane] > 0 ? 1 : 0;
    }
  }
  for (int lane = 0; lane < kBlock; lane++) {
    const double perCarbon = 1 / (n[kC][lane] + 1);
    const double missingOxygens = 3 * n[kP][lane] - n[kO][lane] - n[kS][lane];
    const double rings = unsaturation[lane] > 0 ? unsaturation[lane] : 0;
    const double fewMissing = missingOxygens < 4 ? missingOxygens : 4;
    x[0][lane] = std::sqrt(n[kH][lane]) * 0.5 - 2;
    x[1][lane] = std::sqrt(n[kC][lane]) - 4;
    x[18][lane] = n[kH][lane] * perCarbon * 2 - 2;
    x[19][lane] = n[kN][lane] * perCarbon * 4;
    x[20][lane] = n[kO][lane] * perCarbon * 3;
    x[21][lane] = n[kF][lane] * perCarbon * 2;
    x[22][lane] = (n[kP][lane] + n[kS][lane]) * perCarbon * 6;
    x[23][lane] = (n[kCl][lane] + n[kBr][lane] + n[kI][lane]) * perCarbon * 6;
    x[24][lane] = unsaturation[lane] * perCarbon * 2 - 2;
    x[25][lane] = std::sqrt(rings) - 3;
    x[26][lane] = (fewMissing > 0 ? fewMissing : 0) * 0.5;
    x[28][lane] = n[kO][lane] * 0.2 - 1;
    x[29][lane] = (n[kN][lane] < 2 ? n[kN][lane] : 2) - 1;
  }
}

// Inputs that are 0 in every lane, as most elements and many hidden units are, add nothing and are skipped.
template <int W, std::size_t Inputs, std::size_t Units>
inline void forward(const Layer<Inputs>& input, const double* weights, const Layer<Units>& biases,
                    Layer<Units>& output) {
  std::array<int, Inputs> active;
  int activeCount = 0;
  for (std::size_t index = 0; index < Inputs; index++) {
    std::uint64_t bits = 0;
    for (const double value : input[index]) bits |= std::bit_cast<std::uint64_t>(value);
    active[activeCount] = static_cast<int>(index);
    activeCount += static_cast<int>(bits != 0);
  }
  for (std::size_t first = 0; first < Units; first += W) {
    Block<W> sums[W];
    for (int unit = 0; unit < W; unit++) sums[unit] = Block<W>::load(biases[first + unit].data());
    for (int place = 0; place < activeCount; place++) {
      const auto value = Block<W>::load(input[active[place]].data());
      const double* row = weights + (active[place] + 1) * Units + first;
      for (int unit = 0; unit < W; unit++) sums[unit] = sums[unit] + value * Block<W>::all(row[unit]);
    }
    for (int unit = 0; unit < W; unit++) larger(sums[unit], Block<W>::all(0)).store(output[first + unit].data());
  }
}

template <int W>
inline void rateAll(std::span<const std::uint8_t> formulas, Bonds bonds, Network network, double* ratings) {
  const double* second = network.data() + (kNetworkInputs + 1) * kFirstUnits;
  const double* last = second + (kFirstUnits + 1) * kSecondUnits;
  const std::size_t count = formulas.size() / kSlots;
  alignas(64) Layer<kI + 1> atoms;
  alignas(64) Lanes unsaturation;
  alignas(64) Layer<kNetworkInputs> inputs;
  alignas(64) Layer<kFirstUnits> firstUnits;
  alignas(64) Layer<kSecondUnits> secondUnits;
  alignas(64) Layer<kFirstUnits> firstBiases;
  alignas(64) Layer<kSecondUnits> secondBiases;
  for (int unit = 0; unit < kFirstUnits; unit++) firstBiases[unit].fill(network[unit]);
  for (int unit = 0; unit < kSecondUnits; unit++) secondBiases[unit].fill(second[unit]);
  for (std::size_t start = 0; start < count; start += kBlock) {
    for (int lane = 0; lane < kBlock; lane++) {
      const Counts counts = Formula::at(formulas, std::min(start + lane, count - 1)).counts();
      for (int slot = 0; slot <= kI; slot++) atoms[slot][lane] = counts[slot];
      unsaturation[lane] = doubledUnsaturation(counts, bonds);
      inputs[27][lane] = counts[kF] > 0 && counts[kF] % 3 == 0 ? 1 : 0;
    }
    describe(atoms, unsaturation, inputs);
    forward<W>(inputs, network.data(), firstBiases, firstUnits);
    forward<W>(firstUnits, second, secondBiases, secondUnits);
    auto sum = Block<W>::all(0);
    for (int unit = 0; unit < kSecondUnits; unit++) {
      sum = sum + Block<W>::load(secondUnits[unit].data()) * Block<W>::all(last[unit]);
    }
    sum.store(ratings + start);
  }
}

}  // namespace

Buffer<double> rateFormulas(std::span<const std::uint8_t> formulas, Bonds bonds, Network network) {
  const std::size_t count = formulas.size() / kSlots;
  Buffer<double> ratings(count + kBlock);
  vectorized([&](auto width) { rateAll<decltype(width)::value>(formulas, bonds, network, ratings.data()); });
  ratings.resize(count);
  return ratings;
}

}  // namespace fragtree::chemistry
