#pragma once

#include <cstdint>
#include <span>

#include "support/buffer.hpp"

namespace fragtree {

// Where the rows of a graph file go. The edge arrays have one length.
struct GraphRows {
  std::span<Index> colors;
  std::span<Index> from;
  std::span<Index> to;
  std::span<double> weights;
};

struct RowsRead {
  Index count = 0;         // Good rows, vertices and edges together.
  std::size_t offset = 0;  // Where the next row starts, or the size of the text.
};

// Fills `rows` from a graph file's vertex and edge lines, and stops at the first one that is wrong in any way. Vertices
// without a line keep the colour kNone. The root alone may have the colour `colorCount`.
RowsRead readGraphRows(std::span<const std::uint8_t> text, Index colorCount, const GraphRows& rows);

// For edges whose ends are all below `vertexCount`.
bool isAcyclic(Index vertexCount, std::span<const Index> from, std::span<const Index> to);

}  // namespace fragtree
