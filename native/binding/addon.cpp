#include "binding/call.hpp"
#include "support/dispatch.hpp"

#ifdef _WIN32
#include <windows.h>
#endif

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

// Node unloads an addon with the last worker that used it, while its threads may still be ending. On Linux a flag of
// the linker prevents that, and macOS never unloads a library with thread-local data.
void stayLoaded() {
#ifdef _WIN32
  HMODULE self = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     reinterpret_cast<LPCWSTR>(&area), &self);
#endif
}

}  // namespace
}  // namespace fragtree::binding

static Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  env.SetInstanceData(std::make_unique<fragtree::binding::Handles>().release());  // The environment deletes it.
  fragtree::binding::Area::exportAll(exports);
  fragtree::binding::stayLoaded();
  exports.Set("version", FRAGTREE_VERSION);
  exports.Set("fingerprint", FRAGTREE_FINGERPRINT);
  return exports;
}

NODE_API_MODULE(fragtree, initialize)
