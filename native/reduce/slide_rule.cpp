#include "reduce/kernels.hpp"
#include "support/dispatch.hpp"

namespace fragtree::reduce {
namespace {

template <class OfferOf>
Outcome deleteBeaten(Reducer& reducer, OfferOf offerOf, Stop& stop) {
  const LiveGraph& graph = reducer.live();
  const SlideTable& slides = required(reducer.slides);
  const double margin = reducer.grid().margin;
  return deleteMarked(reducer, [&](std::uint8_t* marks) {
    return vectorized([&]<int N>(Width<N>) {
      for (Index tail = 0; tail < graph.vertexCount(); ++tail) {
        if (stop.reachedAfter(graph.firstOut[tail + 1] - graph.firstOut[tail])) return false;
        slides.markBeaten<N>(graph, tail, offerOf(tail), margin, marks);
      }
      return true;
    });
  });
}

}  // namespace

// Deletes (u,v) if L(u,z) + S(v,z) > w(u,v) for some z of v's colour, v included: hanging z from the path to u and
// sliding v's branch there makes any tree with that edge heavier. O(mκ).
Outcome slideRule(Reducer& reducer, Stop& stop) {
  const Table& anchors = required(reducer.anchors);
  return deleteBeaten(
      reducer, [&](Index tail) { return anchors[tail]; }, stop);
}

// The same with w(u,z) for L(u,z). It is weaker, but needs no table over all pairs of vertices.
Outcome plainSlideRule(Reducer& reducer, Stop& stop) {
  const LiveGraph& graph = reducer.live();
  Buffer<double> offer(graph.vertexCount() + kBlock, -kInfinity);
  Index edge = 0;
  Index stale = 0;
  const auto ownEdges = [&](Index tail) {
    for (; stale < edge; ++stale) offer[graph.head[stale]] = -kInfinity;
    for (; edge < graph.firstOut[tail + 1]; ++edge) offer[graph.head[edge]] = graph.weight[edge];
    return offer.data();
  };
  return deleteBeaten(reducer, ownEdges, stop);
}

}  // namespace fragtree::reduce
