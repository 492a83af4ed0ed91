#include "flow/push_relabel.hpp"

#include <algorithm>
#include <numeric>

namespace fragtree {

PushRelabel::PushRelabel(Index vertexCount, std::span<const Index> from, std::span<const Index> to,
                         std::span<const double> capacity)
    : vertexCount_(vertexCount),
      firstArc_(vertexCount + 2, 0),
      arcHead_(2 * from.size()),
      reverseArc_(2 * from.size()),
      capacity_(2 * from.size(), 0.0),
      nextActive_(vertexCount) {
  for (const Index tail : from) ++firstArc_[tail + 2];
  for (const Index head : to) ++firstArc_[head + 2];
  std::partial_sum(firstArc_.begin(), firstArc_.end(), firstArc_.begin());
  for (std::size_t edge = 0; edge < from.size(); ++edge) {
    const Index forward = firstArc_[from[edge] + 1]++;
    const Index backward = firstArc_[to[edge] + 1]++;
    arcHead_[forward] = to[edge];
    arcHead_[backward] = from[edge];
    reverseArc_[forward] = backward;
    reverseArc_[backward] = forward;
    capacity_[forward] = capacity[edge];
  }
}

std::optional<double> PushRelabel::maxFlow(std::span<const Index> sinks, Stop& stop) {
  sinks_ = sinks;
  residual_ = capacity_;
  excess_.assign(vertexCount_, 0.0);
  for (Index arc = firstArc_[0]; arc < firstArc_[1]; ++arc) push(0, arc, residual_[arc]);
  relabelGlobally();
  if (stop.reachedAfter(vertexCount_ + std::ssize(residual_))) return std::nullopt;

  while (highest_ > 0) {
    const Index vertex = firstActive_[highest_];
    if (vertex == kNone) {
      --highest_;
      continue;
    }
    firstActive_[highest_] = nextActive_[vertex];
    discharge(vertex);
    if (relabellings_ > vertexCount_) relabelGlobally();
    if (stop.reachedAfter(firstArc_[vertex + 1] - firstArc_[vertex])) return std::nullopt;
  }
  double flow = 0;
  for (const Index sink : sinks) flow += excess_[sink];
  return flow;
}

std::span<const Index> PushRelabel::sinkSide() {
  labelByDistance();
  return reached_;
}

void PushRelabel::labelByDistance() {
  label_.assign(vertexCount_, vertexCount_);
  reached_.assign(sinks_.begin(), sinks_.end());
  for (const Index sink : sinks_) label_[sink] = 0;
  for (std::size_t next = 0; next < reached_.size(); ++next) {
    const Index vertex = reached_[next];
    for (Index arc = firstArc_[vertex]; arc < firstArc_[vertex + 1]; ++arc) {
      const Index neighbour = arcHead_[arc];
      if (neighbour == 0 || label_[neighbour] < vertexCount_ || !(residual_[reverseArc_[arc]] > kDust)) continue;
      label_[neighbour] = label_[vertex] + 1;
      reached_.push_back(neighbour);
    }
  }
}

void PushRelabel::relabelGlobally() {
  labelByDistance();
  labelCount_.assign(vertexCount_ + 1, 0);
  firstActive_.assign(vertexCount_, kNone);
  currentArc_ = firstArc_;
  highest_ = 0;
  relabellings_ = 0;
  for (const Index vertex : reached_) {
    ++labelCount_[label_[vertex]];
    if (excess_[vertex] > kDust) activate(vertex);
  }
}

void PushRelabel::activate(Index vertex) {
  nextActive_[vertex] = firstActive_[label_[vertex]];
  firstActive_[label_[vertex]] = vertex;
  highest_ = std::max(highest_, label_[vertex]);
}

void PushRelabel::push(Index vertex, Index arc, double amount) {
  residual_[arc] -= amount;
  residual_[reverseArc_[arc]] += amount;
  excess_[vertex] -= amount;
  excess_[arcHead_[arc]] += amount;
}

void PushRelabel::discharge(Index vertex) {
  for (Index& arc = currentArc_[vertex]; arc < firstArc_[vertex + 1]; ++arc) {
    const Index head = arcHead_[arc];
    if (label_[head] != label_[vertex] - 1 || !(residual_[arc] > kDust)) continue;
    const bool wasActive = excess_[head] > kDust;
    push(vertex, arc, std::min(excess_[vertex], residual_[arc]));
    if (!wasActive) activate(head);
    if (!(excess_[vertex] > kDust)) return;
  }
  relabel(vertex);
}

void PushRelabel::relabel(Index vertex) {
  ++relabellings_;
  const Index old = label_[vertex];
  if (--labelCount_[old] == 0) {
    // The vertex had the highest label of all with excess, so none of those cut off here is on a stack.
    for (const Index other : reached_) {
      if (label_[other] < old || label_[other] == vertexCount_) continue;
      labelCount_[label_[other]] = 0;
      label_[other] = vertexCount_;
    }
    return;
  }
  Index lowest = vertexCount_ - 1;
  for (Index arc = firstArc_[vertex]; arc < firstArc_[vertex + 1]; ++arc) {
    if (residual_[arc] > kDust && arcHead_[arc] != vertex) lowest = std::min(lowest, label_[arcHead_[arc]]);
  }
  label_[vertex] = lowest + 1;
  ++labelCount_[lowest + 1];
  currentArc_[vertex] = firstArc_[vertex];
  if (label_[vertex] < vertexCount_) activate(vertex);
}

}  // namespace fragtree
