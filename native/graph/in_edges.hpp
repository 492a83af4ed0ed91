#pragma once

#include <optional>
#include <span>

#include "graph/instance.hpp"
#include "support/stop.hpp"

namespace fragtree {

// The caller's edges that a tree could use, grouped by head, in the caller's vertex numbers.
struct InEdges {
  struct Entry {
    Index tail;
    Index inputEdge;
  };
  Buffer<Index> first;
  Buffer<Index> last;
  Buffer<Entry> entries;

  std::span<const Entry> into(Index vertex) const {
    return {entries.data() + first[vertex], entries.data() + last[vertex]};
  }
};

// Drops the entries that the upper-bound rule deletes. `sorted` has its vertices and colours, but no edges yet.
// Returns a bound on all trees; nothing if stopped.
std::optional<double> pruneInEdges(InEdges& in, const Instance& sorted, std::span<const double> weights, Stop& stop);

}  // namespace fragtree
