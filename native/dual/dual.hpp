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
// can make a result wrong. Most prices stay 0, and only the others are stored (prices.hpp).

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>

#include "dual/prices.hpp"
#include "graph/instance.hpp"
#include "support/crew.hpp"
#include "support/stop.hpp"

namespace fragtree {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// An edge that the sweeps visit.
struct WorkingEdge {
  Index tail;
  Index head;
  Index edge;
  Index rest;  // Sweeps whose number has one of these bits pass it over.
  double weight;
  double share = 0;  // The edge's value in the fractional tree.
  // Its flows, one for each of the first `flowCount` entries of the head's row. All others are 0.
  Index firstFlow = 0;
  Index flowCount = 0;
};

// A dual variable is an anchor, its last settled value, and a trial value: the anchor plus step · (the excess of
// demand over supply in the fractional tree).
struct Dual {
  Instance graph;
  Buffer<std::uint8_t> required;  // Per colour: a branch has decided that the tree uses it.
  bool isInfeasible = false;      // A required colour is out of reach.
  bool keepsAllTrees = false;     // Lesser trees are wanted too, so edges that do not pay must stay.
  double step = 0;
  double unit = 0;           // A typical weight.
  double largestWeight = 0;  // No edge is further from 0.

  Prices prices;
  Buffer<double> colorPrice;  // Anchors: the gain that an edge into the colour needs to get a share.
  Buffer<double> trialColorPrice;

  Buffer<WorkingEdge> working;  // In the order of the graph's edges.
  Buffer<double> flow;          // How much of the path to each colour runs through an edge.
  Index sweeps = 0;             // Counts round and round, for the edges that rest.
  Index sweepsSincePacking = 0;
  Index turn = 0;  // Of the colours that may enter long rows in this round.
  // Added to a vertex's share where that sets its step. It starts high, since the first shares say nothing.
  double caution = 3.5;
  double work = 0;  // Of the last call of `sweep`, in entries read.

  // From the last complete pricing, valid until edges are deleted.
  bool isPriced = false;
  double bound = kInfinity;
  double lag = 0;           // The most that a colour's price is above its best gain.
  Buffer<double> gain;      // Per edge; may be too high, never too low.
  Buffer<Index> nearEdges;  // Those whose gain is within reach of their colour's price, in order.
  Buffer<double> bestGain;  // Per colour: its term of the bound.

  // Roughly, from the counts alone, so that both engines agree.
  std::size_t bytes() const {
    return 28 * (prices.color.size() + graph.head.size()) + 8 * flow.size() + 44 * working.size();
  }
};

// Starts from prices of 0 on the part of the graph that the root reaches. Nothing, if stopped.
std::optional<Dual> startDual(const Instance& graph, Stop stop = {}, bool keepsAllTrees = false);

// The further an edge's gain is below its colour's price, the less often the sweeps look at it.
inline Index restFor(const Dual& dual, double deficit) {
  const double far = 12 * deficit;
  const double step = dual.step;
  return (far > step ? 1 : 0) + (far > 2 * step ? 2 : 0) + (far > 4 * step ? 4 : 0) + (far > 8 * step ? 8 : 0);
}

// A copy on fewer edges, without the vertices and colours that fall out of reach. The prices and flows carry over;
// the trial values are left to `setStep`.
Dual restrictDual(const Dual& dual, std::span<const std::uint8_t> deleted, std::span<const Index> newlyRequired = {});

// Computes the steps and the trial values from the anchors, shares and flows.
void resetTrials(Dual& dual);
// Every so many sweeps, it also drops the entries that matter least. O(entries).
void setStep(Dual& dual, double step);
void sweep(Dual& dual, int count, Stop stop);

// The bound of the present prices, or +∞ if stopped. Gains more than `reach` below their colour's price are only
// estimated.
double priceEdges(Dual& dual, double reach, Crew& crew, Stop stop);

// Per vertex: the least slack of a path from the root; anything above `allowance` if that is. Needs a pricing.
Buffer<double> slackAbove(const Dual& dual, double allowance);

// Bounds on the trees that hold a vertex, and on those that do not.
struct Prospect {
  Index inputVertex;
  double within;
  double without;
};

// Of each vertex that the root reaches, but itself. Needs a pricing.
Buffer<Prospect> prospects(const Dual& dual);

// Marks the edges that no tree heavier than `cutoff` uses, or no lean one unless all are kept. Needs a pricing.
Buffer<std::uint8_t> slackRule(const Dual& dual, double cutoff);

// Leaves the trial values to `setStep`.
void deleteEdges(Dual& dual, std::span<const std::uint8_t> deleted);

// Chooses the edges that the next sweeps visit. Needs a pricing.
void renewWorkingSet(Dual& dual, Index perColor, double reach);

// A good tree near the fractional one.
Buffer<Index> readTree(const Dual& dual, int moves, Stop stop);

// A vertex that the fractional tree holds in part.
struct Doubt {
  Index inputVertex;
  double share;
  double load;  // How much hangs on it: at least 1.
};

// Those whose decision promises most, best first.
Buffer<Doubt> doubts(const Dual& dual, Index most);

// Whether the trees of a subproblem hold a vertex, which is in the caller's numbers.
struct Decision {
  Index inputVertex;
  bool holdsVertex;
};

// The subproblem whose trees follow the decisions and have none of the marked edges.
Dual branch(const Dual& dual, std::span<const Decision> decisions, Buffer<std::uint8_t> deleted);

// Per vertex: the shares of the edges into it.
Buffer<double> vertexShares(const Dual& dual);

}  // namespace fragtree
