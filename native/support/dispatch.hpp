#pragma once

#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#if defined(__x86_64__) && defined(__GNUC__)
#define FRAGTREE_X86_DISPATCH
#endif

namespace fragtree {

enum class InstructionSet { baseline, avx2, avx512 };

// The names of the sets that this processor runs, slowest first.
std::vector<std::string> supportedInstructionSets();
// The fastest supported set, unless this thread has chosen another.
InstructionSet activeInstructionSet();
void useInstructionSet(std::string_view name);
// For a thread that helps another: `set` must be active there.
void useInstructionSet(InstructionSet set);

// How many doubles fit a vector register.
template <int N>
using Width = std::integral_constant<int, N>;

namespace detail {

// Clang's `flatten` reaches one call deep, and keeps it from inlining the rest. Left alone, it inlines every local
// function that has one caller; CMakeLists.txt has it inline lambdas and functions marked `inline` too.
#ifdef __clang__
#define FRAGTREE_FLATTEN
#else
#define FRAGTREE_FLATTEN gnu::flatten
#endif

#ifdef FRAGTREE_X86_DISPATCH
template <class Kernel>
[[gnu::target("avx512f,avx512vl,avx512dq,avx512bw,bmi,bmi2,popcnt"), FRAGTREE_FLATTEN]] auto runAvx512(Kernel& kernel) {
  return kernel(Width<8>{});
}

template <class Kernel>
[[gnu::target("avx2,bmi,bmi2,popcnt"), FRAGTREE_FLATTEN]] auto runAvx2(Kernel& kernel) {
  return kernel(Width<4>{});
}
#endif

}  // namespace detail

// Runs `kernel(Width<N>{})`, compiled once per instruction set together with all the inline code that it calls.
// Mark a large helper `inline` if it has several callers or stands in a header: Clang may leave it out otherwise.
template <class Kernel>
auto vectorized(Kernel&& kernel) {
#ifdef FRAGTREE_X86_DISPATCH
  const InstructionSet active = activeInstructionSet();
  if (active == InstructionSet::avx512) return detail::runAvx512(kernel);
  if (active == InstructionSet::avx2) return detail::runAvx2(kernel);
#endif
#ifdef __GNUC__
  return kernel(Width<2>{});
#else
  return kernel(Width<1>{});
#endif
}

}  // namespace fragtree
