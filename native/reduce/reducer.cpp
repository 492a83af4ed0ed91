#include "reduce/reducer.hpp"

#include <stdexcept>
#include <string>

#include "reduce/kernels.hpp"
#include "reduce/lanes.hpp"

namespace fragtree::reduce {
namespace {

struct Kernel {
  std::string_view name;
  Outcome (*run)(Reducer&, Stop&);
  bool needsOrder;
};

constexpr Kernel kKernels[] = {
    {"child-bound", childBound, false},
    {"forest-bound", forestBound, false},
    {"unreachable-rule", unreachableRule, false},
    {"upper-bound-rule", upperBoundRule, false},
};

}  // namespace

Outcome Reducer::run(std::string_view name, Stop stop) {
  for (const Kernel& kernel : kKernels) {
    if (kernel.name != name) continue;
    if (kernel.needsOrder && !graph().ordered) return Outcome::unordered;
    dropStaleTables();
    const Outcome outcome = kernel.run(*this, stop);
    dropStaleTables();
    return outcome;
  }
  throw std::invalid_argument("There is no kernel " + std::string(name));
}

const RoundedWeights& Reducer::rounded() {
  if (!hasRounded_) {
    roundWeights(graph(), rounded_);
    for (double& bound : upper) bound = smaller(bound, rounded_.ceiling);
    hasRounded_ = true;
  }
  return rounded_;
}

void Reducer::dropStaleTables() {
  const bool renumbered = colorCount_ != graph().colorCount;
  if (!renumbered && edgeCount_ == graph().edgeCount()) return;
  if (renumbered) upper.assign(graph().vertexCount(), kInfinity);
  edgeCount_ = graph().edgeCount();
  colorCount_ = graph().colorCount;
  hasRounded_ = false;
}

}  // namespace fragtree::reduce
