#include "parse/graph_rows.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "graph/graph_view.hpp"
#include "parse/decimal.hpp"

namespace fragtree {
namespace {

bool isBlank(Byte byte) { return byte == ' ' || byte == '\t'; }
bool isLineEnd(Byte byte) { return byte == '\n' || byte == '\r'; }

class Scanner {
 public:
  explicit Scanner(std::span<const Byte> text) : begin_(text.data()), at_(begin_), end_(begin_ + text.size()) {}

  std::size_t startRow() {
    while (at_ != end_ && (isLineEnd(*at_) || isBlank(*at_))) ++at_;
    return at_ - begin_;
  }

  // An integer below `count`, or kNone.
  Index index(std::int64_t count) {
    const Byte* at = at_;
    std::int64_t value = 0;
    for (; at != end_ && isDigit(*at) && value < count; ++at) value = 10 * value + (*at - '0');
    const bool isValid = at != at_ && value < count;
    at_ = at;
    return isValid ? static_cast<Index>(value) : kNone;
  }

  double weight() { return readDecimal(at_, end_); }

  bool skipBlanks() {
    const Byte* const start = at_;
    while (at_ != end_ && isBlank(*at_)) ++at_;
    return at_ != start;
  }

  bool endsRow() {
    skipBlanks();
    return at_ == end_ || isLineEnd(*at_);
  }

 private:
  const Byte* begin_;
  const Byte* at_;
  const Byte* end_;
};

bool readVertex(Scanner& scanner, Index colorCount, std::span<Index> colors) {
  const Index vertex = scanner.index(std::ssize(colors));
  if (vertex == kNone || colors[vertex] != kNone || !scanner.skipBlanks()) return false;
  const Index color = scanner.index(std::int64_t{colorCount} + (vertex == 0 ? 1 : 0));
  if (color == kNone || !scanner.endsRow()) return false;
  colors[vertex] = color;
  return true;
}

bool readEdge(Scanner& scanner, const GraphRows& rows, std::size_t edge) {
  const Index from = scanner.index(std::ssize(rows.colors));
  if (from == kNone || !scanner.skipBlanks()) return false;
  const Index to = scanner.index(std::ssize(rows.colors));
  if (to == kNone || !scanner.skipBlanks()) return false;
  const double weight = scanner.weight();
  rows.from[edge] = from;
  rows.to[edge] = to;
  rows.weights[edge] = weight;
  return std::abs(weight) <= kLargestWeight && scanner.endsRow();
}

}  // namespace

RowsRead readGraphRows(std::span<const std::uint8_t> text, Index colorCount, const GraphRows& rows) {
  std::fill(rows.colors.begin(), rows.colors.end(), kNone);
  Scanner scanner(text);
  RowsRead read{0, scanner.startRow()};
  for (std::size_t vertex = 0; vertex < rows.colors.size(); ++vertex) {
    if (!readVertex(scanner, colorCount, rows.colors)) return read;
    read = {read.count + 1, scanner.startRow()};
  }
  for (std::size_t edge = 0; edge < rows.from.size(); ++edge) {
    if (!readEdge(scanner, rows, edge)) return read;
    read = {read.count + 1, scanner.startRow()};
  }
  return read;
}

// Peels off vertices without in-edges: exactly the acyclic graphs vanish. O(n + m).
bool isAcyclic(Index vertexCount, std::span<const Index> from, std::span<const Index> to) {
  if (std::equal(from.begin(), from.end(), to.begin(), std::less{})) return true;
  Buffer<Index> inDegree(vertexCount, 0);
  Buffer<Index> first(vertexCount + 2, 0);
  for (const Index head : to) ++inDegree[head];
  for (const Index tail : from) ++first[tail + 2];
  std::partial_sum(first.begin(), first.end(), first.begin());
  Buffer<Index> heads(from.size());
  for (std::size_t edge = 0; edge < from.size(); ++edge) heads[first[from[edge] + 1]++] = to[edge];

  Buffer<Index> peeled;
  peeled.reserve(vertexCount);
  for (Index vertex = 0; vertex < vertexCount; ++vertex) {
    if (inDegree[vertex] == 0) peeled.push_back(vertex);
  }
  for (std::size_t next = 0; next < peeled.size(); ++next) {
    const Index source = peeled[next];
    for (Index entry = first[source]; entry < first[source + 1]; ++entry) {
      if (--inDegree[heads[entry]] == 0) peeled.push_back(heads[entry]);
    }
  }
  return std::ssize(peeled) == vertexCount;
}

}  // namespace fragtree
