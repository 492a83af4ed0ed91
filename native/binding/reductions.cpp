#include "binding/call.hpp"
#include "reduce/reducer.hpp"

namespace fragtree::binding {
namespace {

using reduce::Reducer;

Napi::Value create(const Call& call) { return call.handle(std::make_shared<Reducer>(call.object<Instance>(0))); }

Napi::Value run(const Call& call) {
  return call.result(static_cast<double>(call.object<Reducer>(0)->run(call.text(1), call.stop(2))));
}

Napi::Value rootBound(const Call& call) { return call.result(call.object<Reducer>(0)->upper[0]); }

const Area area{{"createReducer", create}, {"runReducer", run}, {"reducerRootBound", rootBound}};

}  // namespace
}  // namespace fragtree::binding
