#include <algorithm>
#include <bit>

#include "reduce/forest_loss.hpp"
#include "reduce/kernels.hpp"
#include "support/dispatch.hpp"

namespace fragtree::reduce {
namespace {

// For each vertex, the set of those that it reaches, itself included.
class Descendants {
 public:
  explicit Descendants(Index vertexCount) : words_((vertexCount + 63) / 64), bits_(vertexCount * words_, 0) {}

  // Call it bottom-up: it reads the sets of the children. Lists the set in rising order.
  void collect(const LiveGraph& graph, Index vertex, Buffer<Index>& list) {
    std::uint64_t* own = bits_.data() + vertex * words_;
    own[vertex / 64] = std::uint64_t{1} << (vertex % 64);
    for (Index edge = graph.firstOut[vertex]; edge < graph.firstOut[vertex + 1]; ++edge) {
      const Index child = graph.head[edge];
      if ((own[child / 64] >> (child % 64) & 1) != 0) continue;
      for (std::size_t word = child / 64; word < words_; ++word) own[word] |= bits_[child * words_ + word];
    }
    list.clear();
    for (std::size_t word = vertex / 64; word < words_; ++word) {
      for (std::uint64_t rest = own[word]; rest != 0; rest &= rest - 1)
        list.push_back(word * 64 + std::countr_zero(rest));
    }
  }

 private:
  std::size_t words_;
  Buffer<std::uint64_t> bits_;
};

// The two heaviest edges into a vertex or a colour, and the tail of the heaviest.
template <int N>
struct TopTwo {
  Lanes<N> best;
  Lanes<N> second;
  Lanes<N> tail;

  void offer(Lanes<N> weight, Lanes<N> from) {
    second = larger(second, smaller(best, weight));
    tail = weight > best ? from : tail;
    best = larger(best, weight);
  }
};

template <int N>
double laneOf(const Lanes<N>& lanes, std::size_t lane) {
  double value;
  std::memcpy(&value, reinterpret_cast<const char*>(&lanes) + lane * sizeof value, sizeof value);
  return value;
}

// Bounds the advantage of v's branch for up to N edges into v, one per lane.
template <int N>
class AdvantageSweep {
 public:
  explicit AdvantageSweep(Reducer& reducer)
      : graph_(reducer.live()),
        anchors_(required(reducer.anchors)),
        margin_(reducer.grid().margin),
        vertices_(graph_.vertexCount()),
        colors_(graph_.colorCount()),
        loss_(graph_.vertexCount(), graph_.colorCount()) {}

  // `below` lists v and its descendants. Returns the work done.
  std::int64_t mark(std::span<const InEdges::Entry> batch, std::span<const Index> below, std::uint8_t* marks) {
    const Lanes<N> zero{};
    const double* anchorRow[N];
    for (std::size_t lane = 0; lane < N; ++lane)
      anchorRow[lane] = anchors_[batch[std::min(lane, batch.size() - 1)].tail];
    for (const Index x : below) {
      vertices_[x] = {gather<N>(anchorRow, x), {splat<N>(-kInfinity), zero, zero}};
      colors_[graph_.color[x]] = {zero, zero, zero};
    }
    vertices_[below[0]].in.best = zero;
    std::int64_t work = 0;
    for (const Index x : below) work += spreadFrom(x);

    Lanes<N> forest{};
    Lanes<N> seconds{};
    presentColors_.clear();
    for (const Index x : below) {
      if (!presentColors_.empty() && presentColors_.back() == graph_.color[x]) continue;
      presentColors_.push_back(graph_.color[x]);
      forest += colors_[graph_.color[x]].best;
      seconds += colors_[graph_.color[x]].second;
    }
    for (std::size_t lane = 0; lane < batch.size(); ++lane) {
      // The strengthened bound lies between the two sums, which mostly settle the matter.
      const double needed = -batch[lane].weight - margin_;
      if (laneOf<N>(seconds, lane) >= needed) continue;
      const double bound = laneOf<N>(forest, lane);
      if (bound < needed || bound - lossIn(lane, below[0]) < needed) marks[batch[lane].edge] = 1;
    }
    return work;
  }

 private:
  struct Vertex {
    Lanes<N> anchor;
    TopTwo<N> in;  // The best edge is −∞ in the lanes where nothing reaches the vertex.
  };

  Index spreadFrom(Index x) {
    const Vertex& own = vertices_[x];
    if (largestOf<N>(own.in.best) == -kInfinity) return 1;
    TopTwo<N>& color = colors_[graph_.color[x]];
    color.offer(own.in.best, own.in.tail);
    color.second = larger(color.second, own.in.second);

    const Lanes<N> none = splat<N>(-kInfinity);
    const Lanes<N> cap = own.in.best == none ? none : larger(Lanes<N>{}, -own.anchor);
    const Lanes<N> from = splat<N>(x);
    Vertex* vertices = vertices_.data();
    const Index* head = graph_.head.data();
    const double* weights = graph_.weight;
    const Index end = graph_.firstOut[x + 1];
    for (Index edge = graph_.firstOut[x]; edge < end; ++edge) {
      Vertex& child = vertices[head[edge]];
      const Lanes<N> weight = splat<N>(weights[edge]);
      child.in.offer(weight > child.anchor ? smaller(weight, cap) : none, from);
    }
    return end - graph_.firstOut[x] + 1;
  }

  double lossIn(std::size_t lane, Index top) {
    for (const Index color : presentColors_) {
      const double gap = laneOf<N>(colors_[color].best, lane) - laneOf<N>(colors_[color].second, lane);
      if (gap == 0) continue;
      const auto tail = static_cast<Index>(laneOf<N>(colors_[color].tail, lane));
      const Index tailColor = graph_.color[tail];
      const double entry = laneOf<N>(colors_[tailColor].best, lane) - laneOf<N>(vertices_[tail].in.best, lane);
      loss_.add(color, gap, tail, tailColor, tail == top ? 0 : entry);
    }
    return loss_.settle();
  }

  const LiveGraph& graph_;
  const Table& anchors_;
  double margin_;
  Buffer<Vertex> vertices_;
  Buffer<TopTwo<N>> colors_;
  Buffer<Index> presentColors_;
  ForestLoss loss_;
};

}  // namespace

// Deletes (u,v) if v's branch is worth less than the edge costs, beyond what hanging its pieces from the path to u
// would rescue. An edge (x,y) that L(u,y) matches is left out: y can move. Any other counts for at most −L(u,x), the
// price of moving x with its children. The strengthened forest bound of v under these weights bounds what a tree loses
// by giving up (u,v). One sweep per negative edge: O(m²).
Outcome subtreeAdvantageRule(Reducer& reducer, Stop& stop) {
  const LiveGraph& graph = reducer.live();
  return deleteMarked(reducer, [&](std::uint8_t* marks) {
    return vectorized([&]<int N>(Width<N>) {
      AdvantageSweep<N> sweep(reducer);
      Descendants descendants(graph.vertexCount());
      Buffer<Index> below;
      Buffer<InEdges::Entry> negative;
      for (Index vertex = graph.vertexCount() - 1; vertex > 0; --vertex) {
        descendants.collect(graph, vertex, below);
        if (stop.reachedAfter(std::ssize(below))) return false;
        negative.clear();
        for (const InEdges::Entry& entry : reducer.inEdges().into(vertex)) {
          if (entry.weight < 0) negative.push_back(entry);
        }
        for (std::span<const InEdges::Entry> left = negative; !left.empty();) {
          const auto batch = left.first(std::min<std::size_t>(left.size(), N));
          if (stop.reachedAfter(sweep.mark(batch, below, marks))) return false;
          left = left.subspan(batch.size());
        }
      }
      return true;
    });
  });
}

}  // namespace fragtree::reduce
