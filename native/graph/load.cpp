#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "graph/in_edges.hpp"
#include "graph/instance.hpp"
#include "support/dispatch.hpp"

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
  std::int64_t badWeights = 0;
  for (const double weight : graph.weights) badWeights += std::abs(weight) <= kLargestWeight ? 0 : 1;
  if (badWeights != 0) throw std::invalid_argument("A weight is out of range");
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

// Lists the vertices group by group, so that every edge leads to a later group, and group 0 comes first; the list is
// empty if the groups form a cycle. A depth-first search against the edges emits a group after all its predecessors.
// Edges within a colour do not count. O(n + m).
Buffer<Index> sortByGroups(const InEdges& in, const Buffer<Index>& color, const Buffer<Index>& group,
                           Index groupCount) {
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
    stack.push_back({firstMember[next], in.begin(firstMember[next])});
  };
  for (Index start = 0; start < groupCount; ++start) {
    if (state[start] == kNew) open(start);
    while (!stack.empty()) {
      auto [member, entry] = stack.back();
      const Index end = in.end(member);
      const Index* tail = in.tail.data();
      while (entry < end && (state[group[tail[entry]]] == kEmitted || color[tail[entry]] == color[member])) ++entry;
      if (entry < end) {
        const Index predecessor = group[tail[entry]];
        if (state[predecessor] == kOpen) return {};
        stack.back().entry = entry;
        open(predecessor);
      } else if (nextMember[member] != kNone) {
        stack.back() = {nextMember[member], in.begin(nextMember[member])};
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

// An instance with its vertices and colours, but no edges yet.
Instance sortVertices(const InEdges& in, const Buffer<Index>& color, const Buffer<Index>& inputColor, Index root) {
  const Index vertexCount = static_cast<Index>(color.size());
  Instance instance;
  instance.colorCount = static_cast<Index>(inputColor.size());
  instance.inputVertex = sortByGroups(in, color, color, instance.colorCount);
  instance.ordered = !instance.inputVertex.empty();
  if (!instance.ordered) {
    Buffer<Index> ownGroup(vertexCount);
    std::iota(ownGroup.begin(), ownGroup.end(), 0);
    std::swap(ownGroup[0], ownGroup[root]);
    instance.inputVertex = sortByGroups(in, color, ownGroup, vertexCount);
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
  return instance;
}

}  // namespace

std::optional<Loaded> load(const GraphView& graph, bool prunes, Stop stop, double allowance) {
  vectorized([&](auto /*width*/) { check(graph); });
  Buffer<Index> inputColor;
  const Buffer<Index> color = denseColors(graph, inputColor);
  const InEdges in(graph, stop);
  if (stop.reached()) return std::nullopt;
  Instance instance = sortVertices(in, color, inputColor, graph.root);
  const std::optional<double> bound = fillEdges(instance, in, prunes, allowance, stop);
  if (!bound || stop.reached()) return std::nullopt;
  return Loaded{std::move(instance), *bound};
}

Instance loadInstance(const GraphView& graph) { return load(graph, false, {}).value().instance; }

}  // namespace fragtree
