#include "binding/call.hpp"
#include "flow/separation.hpp"
#include "graph/graph_view.hpp"

namespace fragtree::binding {
namespace {

Napi::Value separate(const Call& call) {
  const Support support{call.indices(0), call.integer(1, 1, kMostVertices), call.indices(2), call.indices(3),
                        call.doubles(4)};
  Stop stop = call.stop(6);
  const Separation separation = separateCuts(support, call.number(5), stop);
  auto result = Napi::Object::New(call.env());
  result["flow"] = call.array(separation.flow);
  result["first"] = call.array(separation.first);
  result["members"] = call.array(separation.members);
  return result;
}

const Area area{{"separateCuts", separate}};

}  // namespace
}  // namespace fragtree::binding
