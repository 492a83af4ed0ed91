#include <algorithm>

#include "reduce/kernels.hpp"
#include "support/dispatch.hpp"

namespace fragtree::reduce {
namespace {

constexpr int kRegisters = 2;

// min(0, F(x)): the worst change in weight when x evicts a vertex y of its colour, which loses the edge into y and
// slides y's branch to x.
Buffer<double> evictionPrices(const LiveGraph& graph, const InEdges& in, const SlideTable& slides) {
  Buffer<double> price(graph.vertexCount(), 0);
  for (Index y = 0; y < graph.vertexCount(); ++y) {
    if (in.into(y).empty()) continue;
    double heaviestIn = -kInfinity;
    for (const InEdges::Entry& entry : in.into(y)) heaviestIn = larger(heaviestIn, entry.weight);
    const Index first = graph.firstOfColor[graph.color[y]];
    const Index end = graph.firstOfColor[graph.color[y] + 1];
    for (Index x = first; x < end; ++x) price[x] = smaller(price[x], slides[y][x - first] - heaviestIn);
  }
  return price;
}

// Finds the new paths for a batch of tails u, one per lane.
template <int N>
class PathFinder {
 public:
  static constexpr Index kBatch = kRegisters * N;

  explicit PathFinder(Reducer& reducer)
      : graph_(reducer.live()),
        in_(reducer.inEdges()),
        anchors_(required(reducer.anchors)),
        price_(evictionPrices(graph_, in_, required(reducer.slides))),
        forced_(graph_.vertexCount(), kBatch),
        arrival_(graph_.vertexCount(), kBatch),
        offer_(graph_.vertexCount() + N, -kInfinity) {}

  void sweep(std::span<const Index> tails) {
    const double* anchorRow[kBatch];
    for (std::size_t lane = 0; lane < kBatch; ++lane)
      anchorRow[lane] = anchors_[tails[std::min(lane, tails.size() - 1)]];
    for (Index x = 0; x < graph_.vertexCount(); ++x) {
      Lanes<N> arrival[kRegisters];
      for (Lanes<N>& part : arrival) part = splat<N>(-kInfinity);
      for (const InEdges::Entry& entry : in_.into(x)) {
        for (int part = 0; part < kRegisters; ++part) {
          arrival[part] = larger(arrival[part], load<N>(forced_[entry.tail] + part * N) + entry.weight);
        }
      }
      for (int part = 0; part < kRegisters; ++part) {
        const Lanes<N> entered = larger(arrival[part], gather<N>(anchorRow + part * N, x));
        store(arrival_[x] + part * N, arrival[part]);
        store(forced_[x] + part * N, smaller(Lanes<N>{}, entered + price_[x]));
      }
    }
  }

  // γ for the tail in one lane, at the vertices after it.
  const double* offerTo(Index tail, std::size_t lane) {
    for (Index x = tail + 1; x < graph_.vertexCount(); ++x) offer_[x] = arrival_[x][lane];
    return offer_.data();
  }

 private:
  const LiveGraph& graph_;
  const InEdges& in_;
  const Table& anchors_;
  Buffer<double> price_;
  Table forced_;   // f
  Table arrival_;  // γ
  Buffer<double> offer_;
};

}  // namespace

// The slide rule, with z reached by a whole new path. For a tree that holds u, f(x) ≤ 0 bounds the change in weight
// when x is forced in: it needs an edge, from the path to u or from a vertex that is forced in first, and may evict
// another vertex of its colour. With γ(z) = max f(p) + w(p,z), the edge (u,v) goes if γ(z) + S(v,z) > w(u,v) for some z
// of v's colour. The new path uses only earlier colours, so those of v's branch stay free. O(nm).
Outcome dominatingPathRule(Reducer& reducer, Stop& stop) {
  const LiveGraph& graph = reducer.live();
  const SlideTable& slides = required(reducer.slides);
  const double margin = reducer.grid().margin;
  Buffer<Index> tails;
  for (Index vertex = 0; vertex < graph.vertexCount(); ++vertex) {
    if (!graph.isLeaf(vertex)) tails.push_back(vertex);
  }
  return deleteMarked(reducer, [&](std::uint8_t* marks) {
    return vectorized([&]<int N>(Width<N>) {
      PathFinder<N> finder(reducer);
      for (std::span<const Index> left = tails; !left.empty();) {
        if (stop.reachedAfter(graph.edgeCount())) return false;
        const auto batch = left.first(std::min<std::size_t>(left.size(), PathFinder<N>::kBatch));
        finder.sweep(batch);
        for (std::size_t lane = 0; lane < batch.size(); ++lane) {
          slides.markBeaten<N>(graph, batch[lane], finder.offerTo(batch[lane], lane), margin, marks);
        }
        left = left.subspan(batch.size());
      }
      return true;
    });
  });
}

}  // namespace fragtree::reduce
