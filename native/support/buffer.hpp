#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>
#include <vector>

namespace fragtree {

// Blocks aligned to a cache line, which each thread keeps for reuse: touching a fresh page costs more than most
// passes over it.
void* acquireBlock(std::size_t bytes);
void releaseBlock(void* block, std::size_t bytes) noexcept;

template <class T>
struct BlockAllocator {
  using value_type = T;

  BlockAllocator() = default;
  template <class U>
  BlockAllocator(const BlockAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(acquireBlock(count * sizeof(T))); }
  void deallocate(T* block, std::size_t count) noexcept { releaseBlock(block, count * sizeof(T)); }

  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  template <class U, class... Arguments>
  void construct(U* place, Arguments&&... arguments) {
    ::new (static_cast<void*>(place)) U(std::forward<Arguments>(arguments)...);
  }

  bool operator==(const BlockAllocator& /*other*/) const { return true; }
};

// A vector on reused memory. `Buffer<int>(n)` and `resize(n)` leave numbers uninitialised: give a value to fill.
template <class T>
using Buffer = std::vector<T, BlockAllocator<T>>;

// A vertex, edge or colour number.
using Index = std::int32_t;
inline constexpr Index kNone = -1;

}  // namespace fragtree
