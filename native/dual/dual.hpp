#pragma once

// An upper bound as strong as the cut LP, without a linear program.
//
// Give each vertex v and colour i a price d(v, i), with d(root, i) = 0. For an edge e = (u, v) into colour c, let
//
//     gain(e) = w(e) + Σ_i max(0, d(v, i) − d(u, i)) − d(u, c).
//
// A tree pays d(u, c) for its edge into colour c, and gets at least that back from the rises of d(·, c) along its path
// from the root to u. So a tree weighs at most the sum of its gains, and at most B = Σ_c max(0, best gain into c). This
// holds for any prices: the code that chooses them (sweep.cpp) needs no proof, and only price.cpp and slack_rule.cpp
// can make a result wrong. The prices take n·k numbers, where one multiplier per edge and colour would take m·k.

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>

#include "graph/instance.hpp"
#include "support/block.hpp"
#include "support/stop.hpp"

namespace fragtree {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// An edge that the sweeps visit.
struct WorkingEdge {
  Index tail;
  Index head;
  Index edge;
  Index flowRow;  // kNone unless share > 0.
  double weight;
  double share;  // The edge's value in the fractional tree.
};

struct LaneRange {
  Index begin = std::numeric_limits<Index>::max();
  Index end = 0;

  void include(Index lane) { include({lane & -kBlock, (lane & -kBlock) + kBlock}); }
  void include(LaneRange other) { *this = {std::min(begin, other.begin), std::max(end, other.end)}; }
};

// A dual variable is an anchor, its last settled value, and a trial value: the anchor plus step · (the excess of
// demand over supply in the fractional tree).
struct Dual {
  Instance graph;
  Buffer<std::uint8_t> required;  // Per colour: a branch has decided that the tree uses it.
  bool isInfeasible = false;      // A required colour is out of reach.
  double step = 0;
  double largestWeight = 0;  // No edge is further from 0.

  Index lanes = 0;          // The length of a row: the colours, rounded up to whole blocks.
  Buffer<LaneRange> range;  // Per vertex: its prices, and the flows into it, are 0 outside these blocks.
  Buffer<double> price;     // Anchors, a row per vertex. Never negative.
  Buffer<double> trialPrice;
  Buffer<double> colorPrice;  // Anchors: the gain that an edge into the colour needs to get a share.
  Buffer<double> trialColorPrice;

  Buffer<WorkingEdge> working;  // In the order of the graph's edges.
  Buffer<Index> workingVertices;
  Buffer<double> flow;  // Rows: how much of the path to each colour runs through an edge.
  Buffer<Index> freeFlowRows;

  // From the last complete pricing, valid until edges are deleted.
  bool isPriced = false;
  double bound = kInfinity;
  Buffer<double> gain;      // Per edge; may be too high, never too low.
  Buffer<Index> nearEdges;  // Those whose gain is within reach of their colour's price, in order.
  Buffer<double> bestGain;  // Per colour: its term of the bound.

  // Roughly, from the counts alone, so that both engines agree.
  std::size_t bytes() const { return 8 * (2 * price.size() + flow.size()) + 28 * graph.head.size(); }

  double* row(Buffer<double>& table, Index index) const {
    return table.data() + static_cast<std::size_t>(index) * lanes;
  }
  const double* row(const Buffer<double>& table, Index index) const {
    return table.data() + static_cast<std::size_t>(index) * lanes;
  }
};

// Neither the prices nor the flows of one Dual hold more numbers than this.
inline constexpr std::size_t kMostTableEntries = std::size_t{1} << 25;

// Starts from prices of 0 on the part of the graph that the root reaches. Nothing, if stopped or past the limit.
std::optional<Dual> startDual(const Instance& graph, Stop stop = {});

// A copy on fewer edges, without the vertices and colours that fall out of reach. The prices and flows carry over.
Dual restrictDual(const Dual& dual, std::span<const std::uint8_t> deleted, Index newlyRequired = kNone);

// Adds an edge's share and flows, times `step`, to the trial values.
void bookEdge(Dual& dual, const WorkingEdge& edge, double step);
void setStep(Dual& dual, double step);
void sweep(Dual& dual, int count, Stop stop);

// The bound of the present prices, or +∞ if stopped. Gains more than `reach` below their colour's price are only
// estimated.
double priceEdges(Dual& dual, double reach, Stop stop);

// Marks the edges that no lean tree heavier than `cutoff` uses. Needs a pricing.
Buffer<std::uint8_t> slackRule(const Dual& dual, double cutoff);

void deleteEdges(Dual& dual, std::span<const std::uint8_t> deleted);

// Chooses the edges that the next sweeps visit. Needs a pricing.
void renewWorkingSet(Dual& dual, Index perColor, double reach);
void listWorkingVertices(Dual& dual);

// A good tree near the fractional one, as input edges.
Buffer<Index> readTree(const Dual& dual, int moves, Stop stop);

// The vertex, in the caller's numbers, that the fractional tree is least sure of; kNone if it has no doubt.
Index branchVertex(const Dual& dual);
// The subproblem whose trees hold the vertex, or do not.
Dual branch(const Dual& dual, Index inputVertex, bool holdsVertex);

// Per vertex: the shares of the edges into it.
Buffer<double> vertexShares(const Dual& dual);

}  // namespace fragtree
