#pragma once

#include <span>

#include "chemistry/formula.hpp"

namespace fragtree::chemistry {

// A perceptron with two hidden layers that rates how much a formula looks like a real one. Each layer is stored as its
// biases, then one row of weights per input.
inline constexpr int kNetworkInputs = 30;
inline constexpr int kFirstUnits = 32;
inline constexpr int kSecondUnits = 16;
inline constexpr std::size_t kNetworkSize =
    (kNetworkInputs + 1) * kFirstUnits + (kFirstUnits + 1) * kSecondUnits + kSecondUnits;
using Network = std::span<const double, kNetworkSize>;

Buffer<double> rateFormulas(std::span<const std::uint8_t> formulas, Bonds bonds, Network network);

}  // namespace fragtree::chemistry
