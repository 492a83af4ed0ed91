#include "graph/instance.hpp"

#include <array>

#include "binding/call.hpp"

namespace fragtree::binding {
namespace {

Napi::Value loadGraph(const Call& call) {
  const GraphView graph{call.indices(0), call.indices(1), call.indices(2), call.doubles(3),
                        call.integer(4, 0, kMostVertices)};
  std::optional<Loaded> loaded =
      load(graph, call.integer(5, 0, 1) != 0, call.stop(6), call.has(8) ? call.number(8) : 0);
  if (!loaded) return call.env().Undefined();
  const double handle = call.handle(std::make_shared<Instance>(std::move(loaded->instance))).As<Napi::Number>();
  return call.array(std::array{handle, loaded->bound});
}

Napi::Value edgeCount(const Call& call) { return call.result(call.object<Instance>(0)->edgeCount()); }

Napi::Value arrays(const Call& call) {
  const auto instance = call.object<Instance>(0);
  auto result = Napi::Object::New(call.env());
  result["colorCount"] = instance->colorCount;
  result["ordered"] = instance->ordered;
  result["color"] = call.array(instance->color);
  result["inputVertex"] = call.array(instance->inputVertex);
  result["inputColor"] = call.array(instance->inputColor);
  result["firstOut"] = call.array(instance->firstOut);
  result["head"] = call.array(instance->head);
  result["weight"] = call.array(instance->weight);
  result["inputEdge"] = call.array(instance->inputEdge);
  return result;
}

const Area area{{"loadInstance", loadGraph}, {"instanceEdgeCount", edgeCount}, {"instanceArrays", arrays}};

}  // namespace
}  // namespace fragtree::binding
