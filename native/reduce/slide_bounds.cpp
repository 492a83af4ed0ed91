#include <algorithm>

#include "reduce/kernels.hpp"
#include "support/dispatch.hpp"

namespace fragtree::reduce {
namespace {

// Fills the slide table for N targets v of one colour at a time, one per lane.
template <int N>
class Slider {
 public:
  Slider(Reducer& reducer, const Table& colorAnchors, SlideTable& slides)
      : graph_(reducer.live()),
        colorAnchors_(colorAnchors),
        slides_(slides),
        dropped_(graph_.vertexCount()),
        worstSlide_(graph_.vertexCount()),
        direct_(graph_.vertexCount(), N),
        kept_(graph_.vertexCount(), N),
        isChild_(graph_.vertexCount(), 0),
        children_(graph_.vertexCount() + 1) {
    for (Index x = 0; x < graph_.vertexCount(); ++x) {
      dropped_[x] = -reducer.upper[graph_.instanceVertex[x]];
      store(direct_[x], splat<N>(-kInfinity));
    }
  }

  // All later colours must be done. False if stopped.
  bool fillColor(Index color, Stop& stop) {
    const Index first = graph_.firstOfColor[color];
    const Index end = graph_.firstOfColor[color + 1];
    for (Index block = first; block < end && end - first > 1; block += N) {
      if (!fillKept(color, block, std::min(end - block, N), stop)) return false;
      if (stop.reachedAfter(graph_.firstOut[end] - graph_.firstOut[first] + end - first)) return false;
      for (Index u = first; u < end; ++u) store(slides_[u] + (block - first), slidesFrom(u));
    }
    for (Index u = first; u < end; ++u) {
      double* row = slides_[u];
      std::fill(row + (end - first), row + roundUp(end - first, N), -kInfinity);
      row[u - first] = 0;
      worstSlide_[u] = *std::min_element(row, row + (end - first));
    }
    return true;
  }

 private:
  // K(x,v): the best of dropping x's branch, moving it to a child of v, and moving it to what the path to v offers.
  bool fillKept(Index ownColor, Index block, Index count, Stop& stop) {
    for (Index lane = 0; lane < count; ++lane) {
      for (Index edge = graph_.firstOut[block + lane]; edge < graph_.firstOut[block + lane + 1]; ++edge) {
        direct_[graph_.head[edge]][lane] = graph_.weight[edge];
        isChild_[graph_.head[edge]] = 1;
      }
    }
    const double* anchorRow[N];
    for (Index lane = 0; lane < N; ++lane) anchorRow[lane] = colorAnchors_[block + std::min(lane, count - 1)];
    for (Index color = ownColor + 1; color < graph_.colorCount(); ++color) {
      const Index first = graph_.firstOfColor[color];
      const Index end = graph_.firstOfColor[color + 1];
      Index childCount = 0;
      for (Index y = first; y < end; ++y) {
        children_[childCount] = y;
        childCount += std::exchange(isChild_[y], 0);
      }
      if (stop.reachedAfter(std::int64_t{end - first} * (childCount + 1) + 1)) return false;
      const Lanes<N> anchor = gather<N>(anchorRow, color);
      for (Index x = first; x < end; ++x) {
        const double* slide = slides_[x];
        Lanes<N> best = larger(splat<N>(dropped_[x]), anchor + worstSlide_[x]);
        for (Index child = 0; child < childCount; ++child) {
          best = larger(best, load<N>(direct_[children_[child]]) + slide[children_[child] - first]);
        }
        store(kept_[x], best);
      }
      for (Index child = 0; child < childCount; ++child) store(direct_[children_[child]], splat<N>(-kInfinity));
    }
    return true;
  }

  Lanes<N> slidesFrom(Index u) const {
    Lanes<N> sum{};
    Lanes<N> worst{};
    Index color = kNone;
    for (Index edge = graph_.firstOut[u]; edge < graph_.firstOut[u + 1]; ++edge) {
      const Index x = graph_.head[edge];
      // 1 or 0 as a factor, because a branch here is mispredicted every other time.
      const auto isNewColor = static_cast<double>(std::exchange(color, graph_.color[x]) != graph_.color[x]);
      sum += worst * isNewColor;
      worst = smaller(worst * (1 - isNewColor), load<N>(kept_[x]) - graph_.weight[edge]);
    }
    return larger(splat<N>(dropped_[u]), sum + worst);
  }

  const LiveGraph& graph_;
  const Table& colorAnchors_;
  SlideTable& slides_;
  Buffer<double> dropped_;
  Buffer<double> worstSlide_;
  Table direct_;  // w(v,y), or −∞.
  Table kept_;
  Buffer<Index> isChild_;
  Buffer<Index> children_;
};

}  // namespace

// Computes S from U and A, colour by colour, bottom-up. To slide u's branch to v, either drop it whole, or keep what
// can be kept of each child x, for a change of K(x,v) − w(u,x). A tree has at most one child of u per colour, and we do
// not know which, so each colour counts with its worst child, or 0 for none. O(mκ + n²) for κ vertices per colour.
Outcome slideBounds(Reducer& reducer, Stop& stop) {
  const LiveGraph& graph = reducer.live();
  const Table& colorAnchors = required(reducer.colorAnchors);
  reducer.slides.reset();
  std::size_t cells = 0;
  for (const Index color : graph.color) cells += graph.firstOfColor[color + 1] - graph.firstOfColor[color];
  if (!fitsTable(1, cells)) return Outcome::tooLarge;
  SlideTable slides(graph);
  return vectorized([&]<int N>(Width<N>) {
    Slider<N> slider(reducer, colorAnchors, slides);
    for (Index color = graph.colorCount() - 1; color >= 0; --color) {
      if (!slider.fillColor(color, stop)) return Outcome::stopped;
    }
    reducer.slides = std::move(slides);
    return Outcome::done;
  });
}

}  // namespace fragtree::reduce
