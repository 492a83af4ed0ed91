#pragma once

// One round of work on a subproblem, as lib/solve/dual plans it. Rounds on different subproblems run side by side.

#include <memory>
#include <span>

#include "dual/dual.hpp"

namespace fragtree {

// The fields are explained in lib/engine/dual.ts.
struct Round {
  std::shared_ptr<Dual> dual;  // With decisions, it is only read, and is replaced by the subproblem.
  Buffer<Decision> decisions;
  double cutoff = 0;
  double deleteUpTo = -kInfinity;
  Index compactBelow = 0;
  double step = 1;
  Index sweeps = 0;
  double reach = 1;
  Index perColor = 1;
  Index moves = kNone;

  double bound = kInfinity;
  Buffer<Index> tree;
};

// No dual that one round changes may be in another.
void runRounds(std::span<Round> rounds, Crew& crew, Stop stop);

}  // namespace fragtree
