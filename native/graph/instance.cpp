#include "graph/instance.hpp"

namespace fragtree {

Index Instance::deleteEdges(std::span<const std::uint8_t> marks) {
  const Index before = edgeCount();
  Index kept = 0;
  Index edge = 0;
  for (Index vertex = 0; vertex < vertexCount(); ++vertex) {
    const Index end = firstOut[vertex + 1];
    for (; edge < end; ++edge) {
      head[kept] = head[edge];
      weight[kept] = weight[edge];
      inputEdge[kept] = inputEdge[edge];
      kept += marks[edge] == 0 ? 1 : 0;
    }
    firstOut[vertex + 1] = kept;
  }
  head.resize(kept);
  weight.resize(kept);
  inputEdge.resize(kept);
  return before - kept;
}

}  // namespace fragtree
