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
    {"strong-forest-bound", strongForestBound, true},
    {"anchor-bounds", anchorBounds, true},
    {"color-anchor-bounds", colorAnchorBounds, true},
    {"slide-bounds", slideBounds, true},
    {"unreachable-rule", unreachableRule, false},
    {"upper-bound-rule", upperBoundRule, false},
    {"plain-slide-rule", plainSlideRule, true},
    {"slide-rule", slideRule, true},
    {"dominating-path-rule", dominatingPathRule, true},
    {"subtree-advantage-rule", subtreeAdvantageRule, true},
    {"implied-edge-rule", impliedEdgeRule, true},
    {"combine-colors", combineColors, true},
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

const Grid& Reducer::grid() {
  if (!grid_) {
    grid_.emplace(graph());
    for (double& bound : upper) bound = smaller(bound, grid_->treeBound);
  }
  return *grid_;
}

const Buffer<double>& Reducer::roundedWeights() {
  if (!roundedWeights_) roundedWeights_ = grid().raiseAll(graph().weight);
  return *roundedWeights_;
}

const LiveGraph& Reducer::live() {
  if (!live_) live_.emplace(graph(), roundedWeights().data());
  return *live_;
}

const InEdges& Reducer::inEdges() {
  if (!inEdges_) inEdges_.emplace(live());
  return *inEdges_;
}

void Reducer::dropStaleTables() {
  const bool renumbered = colorCount_ != graph().colorCount;
  if (!renumbered && edgeCount_ == graph().edgeCount()) return;
  if (renumbered) upper.assign(graph().vertexCount(), kInfinity);
  edgeCount_ = graph().edgeCount();
  colorCount_ = graph().colorCount;
  anchors.reset();
  colorAnchors.reset();
  slides.reset();
  inEdges_.reset();
  live_.reset();
  roundedWeights_.reset();
  grid_.reset();
}

}  // namespace fragtree::reduce
