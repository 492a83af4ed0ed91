// A choice of one vertex per colour determines a best tree: each vertex takes its best chosen parent. So the search
// changes only the choice. A move drops a vertex, or inserts a critical path, whose vertices may evict others of their
// colour. Its gain is an estimate; the new tree is weighed, and kept only if it is heavier.

#include "heuristic/local_search.hpp"

#include <algorithm>
#include <limits>

namespace fragtree {
namespace {

constexpr double kNoEdge = -std::numeric_limits<double>::infinity();
constexpr int kMostFailures = 2;

class LocalSearch {
 public:
  LocalSearch(std::span<const Index> color, std::span<const Arc> arcs, Buffer<Index> holder)
      : color_(color), arcs_(arcs), holder_(std::move(holder)), nodes_(color.size()), isBanned_(color.size(), 0) {
    firstArc_.assign(color.size() + 1, 0);
    for (const Arc& arc : arcs) ++firstArc_[arc.tail + 1];
    for (std::size_t vertex = 0; vertex < color.size(); ++vertex) firstArc_[vertex + 1] += firstArc_[vertex];
  }

  Buffer<Index> run(int moves, Stop stop) {
    double weight = settle();
    for (int failures = 0; moves > 0 && failures < kMostFailures && !stop.reached(); --moves) {
      const Index start = bestMove();
      if (start == kNone) break;
      Buffer<Index> before = holder_;
      apply(start);
      const double moved = settle();
      if (moved > weight) {
        weight = moved;
        continue;
      }
      ++failures;
      isBanned_[start] = 1;
      holder_ = std::move(before);
      settle();
    }
    Buffer<Index> tree;
    for (const Index vertex : members_) {
      if (vertex != 0) tree.push_back(arcs_[nodes_[vertex].arc].edge);
    }
    return tree;
  }

 private:
  struct Node {
    double best;    // The heaviest arc from a member,
    double second;  // and the next.
    double below;   // For a member: the weight of its branch. For others: the gain of the best path from here.
    double loss;    // For a member: what dropping it costs.
    Index arc;
    Index next;  // The next vertex of that path.
  };

  Index vertexCount() const { return static_cast<Index>(color_.size()); }
  bool isChosen(Index vertex) const { return holder_[color_[vertex]] == vertex; }
  Index parentOf(Index vertex) const { return arcs_[nodes_[vertex].arc].tail; }
  // What a member's arc is worth without its parent: another arc, or giving up the branch.
  double fallback(Index vertex) const { return std::max(nodes_[vertex].second, -nodes_[vertex].below); }

  void attachMembers() {
    std::fill(nodes_.begin(), nodes_.end(), Node{kNoEdge, kNoEdge, 0, 0, kNone, kNone});
    members_.clear();
    for (Index vertex = 0; vertex < vertexCount(); ++vertex) {
      if (!isChosen(vertex)) continue;
      if (vertex != 0 && nodes_[vertex].arc == kNone) {
        holder_[color_[vertex]] = kNone;
        continue;
      }
      members_.push_back(vertex);
      for (Index arc = firstArc_[vertex]; arc < firstArc_[vertex + 1]; ++arc) {
        Node& head = nodes_[arcs_[arc].head];
        const double weight = arcs_[arc].weight;
        head.second = std::max(head.second, std::min(head.best, weight));
        head.arc = weight > head.best ? arc : head.arc;
        head.best = std::max(head.best, weight);
      }
    }
  }

  // Builds the tree of the choice, dropping what is cut off or does not pay, and returns its weight.
  double settle() {
    for (bool hasDropped = true; hasDropped;) {
      attachMembers();
      hasDropped = false;
      for (std::size_t position = members_.size() - 1; position > 0; --position) {
        const Index vertex = members_[position];
        const Node& node = nodes_[vertex];
        if (node.best + node.below > 0) {
          Node& parent = nodes_[parentOf(vertex)];
          parent.below += node.best + node.below;
          parent.loss += node.best - fallback(vertex);
        } else {
          holder_[color_[vertex]] = kNone;
          hasDropped = true;
        }
      }
    }
    for (const Index vertex : members_) nodes_[vertex].loss += nodes_[vertex].best;
    return nodes_[0].below;
  }

  // Bottom-up: what putting in this vertex gains, with the members that move below it and the best path onwards.
  void ratePath(Index vertex) {
    const Index evicted = holder_[color_[vertex]];
    double gain = evicted == kNone ? 0 : -nodes_[evicted].loss;
    double onward = 0;
    for (Index arc = firstArc_[vertex]; arc < firstArc_[vertex + 1]; ++arc) {
      const auto [tail, head, edge, weight] = arcs_[arc];
      if (isChosen(head)) {
        gain += std::max(weight - (parentOf(head) == evicted ? fallback(head) : nodes_[head].best), 0.0);
      } else if (weight + nodes_[head].below > onward) {
        onward = weight + nodes_[head].below;
        nodes_[vertex].next = head;
      }
    }
    nodes_[vertex].below = gain + onward;
  }

  // The member to drop, or the start of the path to insert.
  Index bestMove() {
    Index choice = kNone;
    double bestGain = 1e-12 * nodes_[0].below;
    for (Index vertex = vertexCount() - 1; vertex > 0; --vertex) {
      if (!isChosen(vertex)) ratePath(vertex);
      const Node& node = nodes_[vertex];
      const double gain = isChosen(vertex) ? -node.loss : node.best + node.below;
      if (gain > bestGain && isBanned_[vertex] == 0) {
        bestGain = gain;
        choice = vertex;
      }
    }
    return choice;
  }

  void apply(Index start) {
    if (isChosen(start)) {
      holder_[color_[start]] = kNone;
      return;
    }
    for (Index vertex = start; vertex != kNone; vertex = nodes_[vertex].next) holder_[color_[vertex]] = vertex;
  }

  std::span<const Index> color_;
  std::span<const Arc> arcs_;
  Buffer<Index> holder_;
  Buffer<Node> nodes_;
  Buffer<std::uint8_t> isBanned_;
  Buffer<Index> firstArc_;
  Buffer<Index> members_;
};

}  // namespace

Buffer<Index> localSearch(std::span<const Index> color, std::span<const Arc> arcs, Buffer<Index> holder, int moves,
                          Stop stop) {
  return LocalSearch(color, arcs, std::move(holder)).run(moves, stop);
}

}  // namespace fragtree
