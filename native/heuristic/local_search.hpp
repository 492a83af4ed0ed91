#pragma once

#include <span>

#include "support/buffer.hpp"
#include "support/stop.hpp"

namespace fragtree {

struct Arc {
  Index tail;
  Index head;
  Index edge;
  double weight;
};

// A good colourful tree below vertex 0, as the edge numbers of some `arcs`; these are sorted by tail and have tail <
// head. It starts from `holder`, a vertex or kNone per colour, and tries at most `moves` improvements, each in O(n +
// arcs).
Buffer<Index> localSearch(std::span<const Index> color, std::span<const Arc> arcs, Buffer<Index> holder, int moves,
                          Stop stop);

}  // namespace fragtree
