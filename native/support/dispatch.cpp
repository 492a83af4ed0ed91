#include "support/dispatch.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#ifdef FRAGTREE_X86_DISPATCH
#include <cpuid.h>
#endif
#ifdef __APPLE__
#include <sys/sysctl.h>
#endif

namespace fragtree {
namespace {

#ifdef FRAGTREE_X86_DISPATCH
struct Features {
  unsigned eax = 0;
  unsigned ebx = 0;
  unsigned ecx = 0;
  unsigned edx = 0;
};

// All zero for a leaf that the processor lacks. `__builtin_cpu_supports` needs a library that not every system has.
Features cpuid(unsigned leaf) {
  Features features;
  __get_cpuid_count(leaf, 0, &features.eax, &features.ebx, &features.ecx, &features.edx);
  return features;
}

bool hasAll(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

// Which registers the system saves when it switches threads. Only for a processor that reports OSXSAVE.
unsigned savedRegisters() {
  unsigned low = 0;
  unsigned high = 0;
  __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
}

bool savesAvx512Registers() {
#ifdef __APPLE__
  // macOS starts to save them once a thread has used them, so xgetbv would say no.
  int isOffered = 0;
  std::size_t size = sizeof isOffered;
  return sysctlbyname("hw.optional.avx512f", &isOffered, &size, nullptr, 0) == 0 && isOffered != 0;
#else
  constexpr unsigned kMaskAndZmmRegisters = 0xe0;
  return hasAll(savedRegisters(), kMaskAndZmmRegisters);
#endif
}

InstructionSet detectFastest() {
  constexpr unsigned kXmmAndYmmRegisters = 0x6;
  const unsigned extended = cpuid(7).ebx;
  const bool hasAvx2 = hasAll(cpuid(1).ecx, bit_OSXSAVE | bit_AVX | bit_POPCNT) &&
                       hasAll(extended, bit_AVX2 | bit_BMI | bit_BMI2) && hasAll(savedRegisters(), kXmmAndYmmRegisters);
  if (!hasAvx2) return InstructionSet::baseline;
  const bool hasAvx512 =
      hasAll(extended, bit_AVX512F | bit_AVX512VL | bit_AVX512DQ | bit_AVX512BW) && savesAvx512Registers();
  return hasAvx512 ? InstructionSet::avx512 : InstructionSet::avx2;
}
#else
InstructionSet detectFastest() { return InstructionSet::baseline; }
#endif

// Asked once: in a virtual machine, each cpuid is a call to the host.
InstructionSet fastestSupported() {
  static const InstructionSet fastest = detectFastest();
  return fastest;
}

thread_local InstructionSet active = fastestSupported();

}  // namespace

std::vector<std::string> supportedInstructionSets() {
  constexpr std::array kNames{"baseline", "avx2", "avx512"};
  return {kNames.begin(), kNames.begin() + static_cast<int>(fastestSupported()) + 1};
}

InstructionSet activeInstructionSet() { return active; }

void useInstructionSet(InstructionSet set) { active = set; }

void useInstructionSet(std::string_view name) {
  const auto supported = supportedInstructionSets();
  const auto found = std::find(supported.begin(), supported.end(), name);
  if (found == supported.end()) throw std::invalid_argument("This processor does not run " + std::string(name));
  active = static_cast<InstructionSet>(found - supported.begin());
}

}  // namespace fragtree
