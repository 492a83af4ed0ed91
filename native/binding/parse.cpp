#include <limits>

#include "binding/call.hpp"
#include "graph/graph_view.hpp"
#include "parse/graph_rows.hpp"

namespace fragtree::binding {
namespace {

// Makes a typed array, sets it on `result`, and returns its memory.
template <class T>
std::span<T> addArray(Napi::Object result, const char* name, Index size) {
  auto array = Napi::TypedArrayOf<T>::New(result.Env(), size);
  result[name] = array;
  return {array.Data(), array.ElementLength()};
}

Napi::Value readRows(const Call& call) {
  const Index vertexCount = call.integer(1, 1, kMostVertices);
  const Index edgeCount = call.integer(2, 0, kMostEdges);
  const Index colorCount = call.integer(3, 0, std::numeric_limits<Index>::max());
  auto result = Napi::Object::New(call.env());
  const GraphRows rows{addArray<Index>(result, "colors", vertexCount), addArray<Index>(result, "from", edgeCount),
                       addArray<Index>(result, "to", edgeCount), addArray<double>(result, "weights", edgeCount)};
  const RowsRead read = readGraphRows(call.bytes(0), colorCount, rows);
  const bool isSound = read.count == vertexCount + edgeCount && isAcyclic(vertexCount, rows.from, rows.to);
  result["count"] = read.count;
  result["offset"] = static_cast<double>(read.offset);
  result["isSound"] = isSound;
  return result;
}

const Area area{{"readGraphRows", readRows}};

}  // namespace
}  // namespace fragtree::binding
