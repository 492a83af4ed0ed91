#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "graph/instance.hpp"

namespace fragtree {
namespace {

void check(const GraphView& graph) {
  const std::size_t vertexCount = graph.colors.size();
  const std::size_t edgeCount = graph.from.size();
  if (vertexCount > kMostVertices || edgeCount > kMostEdges) throw std::invalid_argument("The graph is too large");
  if (graph.to.size() != edgeCount || graph.weights.size() != edgeCount) {
    throw std::invalid_argument("from, to and weights differ in length");
  }
  const auto isVertex = [limit = static_cast<std::uint32_t>(vertexCount)](Index vertex) {
    return static_cast<unsigned>(static_cast<std::uint32_t>(vertex) < limit);
  };
  unsigned inRange = isVertex(graph.root);
  for (std::size_t edge = 0; edge < edgeCount; ++edge) inRange &= isVertex(graph.from[edge]) & isVertex(graph.to[edge]);
  if (inRange == 0) throw std::invalid_argument("A vertex is out of range");
  for (const double weight : graph.weights) {
    if (!(std::abs(weight) <= kLargestWeight)) throw std::invalid_argument("A weight is out of range");
  }
}

// Numbers the colours in use from 1, in the caller's order. The root gets 0 to itself.
Buffer<Index> denseColors(const GraphView& graph, Buffer<Index>& inputColor) {
  inputColor.assign(graph.colors.begin(), graph.colors.end());
  std::swap(inputColor[0], inputColor[graph.root]);
  std::sort(inputColor.begin() + 1, inputColor.end());
  inputColor.erase(std::unique(inputColor.begin() + 1, inputColor.end()), inputColor.end());
  Buffer<Index> color(graph.colors.size());
  for (std::size_t vertex = 0; vertex < color.size(); ++vertex) {
    color[vertex] =
        std::lower_bound(inputColor.begin() + 1, inputColor.end(), graph.colors[vertex]) - inputColor.begin();
  }
  color[graph.root] = 0;
  return color;
}

// The caller's edges that a tree could use, grouped by head.
struct InEdges {
  struct Entry {
    Index tail;
    Index inputEdge;
  };
  Buffer<Index> first;
  Buffer<Entry> entries;

  std::span<const Entry> into(Index vertex) const {
    return {entries.data() + first[vertex], entries.data() + first[vertex + 1]};
  }
};

InEdges groupByHead(const GraphView& graph, const Buffer<Index>& color) {
  const Index edgeCount = static_cast<Index>(graph.from.size());
  const auto isUsable = [&](Index edge) {
    return graph.to[edge] != graph.root && color[graph.from[edge]] != color[graph.to[edge]];
  };
  InEdges in{Buffer<Index>(color.size() + 2, 0), {}};
  for (Index edge = 0; edge < edgeCount; ++edge) in.first[graph.to[edge] + 2] += isUsable(edge) ? 1 : 0;
  std::partial_sum(in.first.begin(), in.first.end(), in.first.begin());
  in.entries.resize(in.first.back());
  for (Index edge = 0; edge < edgeCount; ++edge) {
    if (isUsable(edge)) in.entries[in.first[graph.to[edge] + 1]++] = {graph.from[edge], edge};
  }
  return in;
}

// Lists the vertices group by group, so that every edge leads to a later group, and group 0 comes first; the list is
// empty if the groups form a cycle. A depth-first search against the edges emits a group after all its predecessors.
// O(n + m).
Buffer<Index> sortByGroups(const InEdges& in, const Buffer<Index>& group, Index groupCount) {
  const Index vertexCount = static_cast<Index>(group.size());
  Buffer<Index> firstMember(groupCount, kNone);
  Buffer<Index> nextMember(vertexCount);
  for (Index vertex = vertexCount - 1; vertex >= 0; --vertex) {
    nextMember[vertex] = std::exchange(firstMember[group[vertex]], vertex);
  }

  enum State : std::uint8_t { kNew, kOpen, kEmitted };
  struct Frame {
    Index member;
    Index entry;
  };
  Buffer<State> state(groupCount, kNew);
  Buffer<Frame> stack;
  Buffer<Index> order;
  order.reserve(vertexCount);
  const auto open = [&](Index next) {
    state[next] = kOpen;
    stack.push_back({firstMember[next], in.first[firstMember[next]]});
  };
  for (Index start = 0; start < groupCount; ++start) {
    if (state[start] == kNew) open(start);
    while (!stack.empty()) {
      auto [member, entry] = stack.back();
      const Index end = in.first[member + 1];
      while (entry < end && state[group[in.entries[entry].tail]] == kEmitted) ++entry;
      if (entry < end) {
        const Index predecessor = group[in.entries[entry].tail];
        if (state[predecessor] == kOpen) return {};
        stack.back().entry = entry;
        open(predecessor);
      } else if (nextMember[member] != kNone) {
        stack.back() = {nextMember[member], in.first[nextMember[member]]};
      } else {
        state[group[member]] = kEmitted;
        for (Index vertex = firstMember[group[member]]; vertex != kNone; vertex = nextMember[vertex]) {
          order.push_back(vertex);
        }
        stack.pop_back();
      }
    }
  }
  return order;
}

// Visiting heads in their final order leaves each tail's edges sorted, with parallel ones side by side.
void fillEdges(Instance& instance, const GraphView& graph, const InEdges& in) {
  const Index vertexCount = instance.vertexCount();
  Buffer<Index> next(vertexCount, 0);
  for (const auto& entry : in.entries) ++next[entry.tail];
  instance.firstOut.assign(vertexCount + 1, 0);
  for (Index vertex = 0; vertex < vertexCount; ++vertex) {
    const Index degree = std::exchange(next[instance.inputVertex[vertex]], instance.firstOut[vertex]);
    instance.firstOut[vertex + 1] = instance.firstOut[vertex] + degree;
  }

  instance.head.resize(in.entries.size());
  instance.weight.resize(in.entries.size());
  instance.inputEdge.resize(in.entries.size());
  Buffer<Index> lastHead(vertexCount, kNone);
  Buffer<std::uint8_t> isDouble;
  for (Index head = 0; head < vertexCount; ++head) {
    for (const auto [tail, inputEdge] : in.into(instance.inputVertex[head])) {
      const Index edge = next[tail]++;
      instance.head[edge] = head;
      instance.weight[edge] = graph.weights[inputEdge];
      instance.inputEdge[edge] = inputEdge;
      if (std::exchange(lastHead[tail], head) != head) continue;
      isDouble.resize(in.entries.size(), 0);
      isDouble[edge - 1] = 1;
      if (instance.weight[edge - 1] >= instance.weight[edge]) {
        instance.weight[edge] = instance.weight[edge - 1];
        instance.inputEdge[edge] = instance.inputEdge[edge - 1];
      }
    }
  }
  if (!isDouble.empty()) instance.deleteEdges(isDouble);
}

}  // namespace

Instance loadInstance(const GraphView& graph) {
  check(graph);
  const Index vertexCount = static_cast<Index>(graph.colors.size());
  Buffer<Index> inputColor;
  const Buffer<Index> color = denseColors(graph, inputColor);
  const InEdges in = groupByHead(graph, color);

  Instance instance;
  instance.colorCount = static_cast<Index>(inputColor.size());
  instance.inputVertex = sortByGroups(in, color, instance.colorCount);
  instance.ordered = !instance.inputVertex.empty();
  if (!instance.ordered) {
    Buffer<Index> ownGroup(vertexCount);
    std::iota(ownGroup.begin(), ownGroup.end(), 0);
    std::swap(ownGroup[0], ownGroup[graph.root]);
    instance.inputVertex = sortByGroups(in, ownGroup, vertexCount);
    if (instance.inputVertex.empty()) throw std::invalid_argument("The graph has a cycle");
  }

  Buffer<Index> finalColor(instance.colorCount, kNone);
  instance.color.reserve(vertexCount);
  for (const Index vertex : instance.inputVertex) {
    if (finalColor[color[vertex]] == kNone) {
      finalColor[color[vertex]] = static_cast<Index>(instance.inputColor.size());
      instance.inputColor.push_back(inputColor[color[vertex]]);
    }
    instance.color.push_back(finalColor[color[vertex]]);
  }
  fillEdges(instance, graph, in);
  return instance;
}

}  // namespace fragtree
