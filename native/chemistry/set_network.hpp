#pragma once

#include <span>

#include "support/buffer.hpp"

namespace fragtree::chemistry {

// The numbers of units are multiples of this.
inline constexpr Index kUnitBlock = 16;

// lib/engine/set-network.ts describes the network, its inputs and the order of its weights.
struct SetShape {
  Index wholeInputs;
  Index rowInputs;
  Index firstUnits;
  Index secondUnits;
  Index lastUnits;

  Index weightCount() const {
    return (1 + wholeInputs + rowInputs) * firstUnits + (1 + firstUnits) * secondUnits +
           (2 + wholeInputs + secondUnits) * lastUnits;
  }
};

// The mean output of the networks whose weights lie side by side.
double judgeSet(const SetShape& shape, std::span<const double> weights, std::span<const double> inputs);

// Adds `slope` times the gradient of one network's output.
void addSetGradient(const SetShape& shape, std::span<const double> weights, std::span<const double> inputs,
                    double slope, std::span<double> gradient);

}  // namespace fragtree::chemistry
