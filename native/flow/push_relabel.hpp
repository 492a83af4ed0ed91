#pragma once

#include <optional>
#include <span>

#include "support/buffer.hpp"
#include "support/stop.hpp"

namespace fragtree {

// Maximum flow from vertex 0 to a set of sinks, by Goldberg and Tarjan's push-relabel method.
//
// Every vertex has a label that never exceeds its distance to a sink in the residual graph. The vertex with the highest
// label that holds excess pushes it to neighbours one label lower, or else raises its label. Once no vertex with excess
// can reach a sink, the sinks hold a maximum flow's value and the vertices that reach them are the smallest sink side
// of a minimum cut; the stranded excess need not go back. Two shortcuts keep the labels sharp: when a label falls out
// of use, everything above that gap is cut off, and after every n relabellings a breadth-first search makes all labels
// exact. O(n²√m). Amounts up to kDust count as nothing.
class PushRelabel {
 public:
  static constexpr double kDust = 1e-12;

  // The ends of all edges must be below `vertexCount`.
  PushRelabel(Index vertexCount, std::span<const Index> from, std::span<const Index> to,
              std::span<const double> capacity);

  // The sinks must be distinct, and not the source. Nothing if stopped.
  std::optional<double> maxFlow(std::span<const Index> sinks, Stop& stop);

  // After maxFlow: the sinks, then the other vertices that reach them.
  std::span<const Index> sinkSide();

 private:
  void labelByDistance();
  void relabelGlobally();
  void activate(Index vertex);
  void push(Index vertex, Index arc, double amount);
  void discharge(Index vertex);
  void relabel(Index vertex);

  Index vertexCount_;  // Also the label of a vertex that is cut off.
  Buffer<Index> firstArc_;
  Buffer<Index> arcHead_;
  Buffer<Index> reverseArc_;
  Buffer<double> capacity_;

  std::span<const Index> sinks_;
  Buffer<double> residual_;
  Buffer<double> excess_;
  Buffer<Index> label_;
  Buffer<Index> labelCount_;
  Buffer<Index> currentArc_;
  Buffer<Index> firstActive_;  // Per label: a stack of the vertices with excess.
  Buffer<Index> nextActive_;
  Buffer<Index> reached_;
  Index highest_ = 0;
  Index relabellings_ = 0;
};

}  // namespace fragtree
