#include "support/dispatch.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace fragtree {
namespace {

InstructionSet fastestSupported() {
#ifdef FRAGTREE_X86_DISPATCH
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) return InstructionSet::baseline;
  const bool hasAvx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                         __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  return hasAvx512 ? InstructionSet::avx512 : InstructionSet::avx2;
#else
  return InstructionSet::baseline;
#endif
}

thread_local InstructionSet active = fastestSupported();

}  // namespace

std::vector<std::string> supportedInstructionSets() {
  constexpr std::array kNames{"baseline", "avx2", "avx512"};
  return {kNames.begin(), kNames.begin() + static_cast<int>(fastestSupported()) + 1};
}

InstructionSet activeInstructionSet() { return active; }

void useInstructionSet(std::string_view name) {
  const auto supported = supportedInstructionSets();
  const auto found = std::find(supported.begin(), supported.end(), name);
  if (found == supported.end()) throw std::invalid_argument("This processor does not run " + std::string(name));
  active = static_cast<InstructionSet>(found - supported.begin());
}

}  // namespace fragtree
