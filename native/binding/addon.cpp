#include "binding/call.hpp"
#include "support/dispatch.hpp"

namespace fragtree::binding {
namespace {

Napi::Value release(const Call& call) {
  call.release(0);
  return call.env().Undefined();
}

Napi::Value liveHandles(const Call& call) {
  return call.result(static_cast<double>(call.env().GetInstanceData<Handles>()->objects.size()));
}

Napi::Value instructionSets(const Call& call) {
  auto names = Napi::Array::New(call.env());
  for (const std::string& name : supportedInstructionSets()) names.Set(names.Length(), name);
  return names;
}

Napi::Value chooseInstructionSet(const Call& call) {
  useInstructionSet(call.text(0));
  return call.env().Undefined();
}

const Area area{{"release", release},
                {"liveHandles", liveHandles},
                {"instructionSets", instructionSets},
                {"useInstructionSet", chooseInstructionSet}};

}  // namespace
}  // namespace fragtree::binding

static Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  env.SetInstanceData(std::make_unique<fragtree::binding::Handles>().release());  // The environment deletes it.
  fragtree::binding::Area::exportAll(exports);
  return exports;
}

NODE_API_MODULE(fragtree, initialize)
