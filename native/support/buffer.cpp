#include "support/buffer.hpp"

#include <array>
#include <bit>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace fragtree {
namespace {

constexpr std::align_val_t kAlignment{64};

#ifdef FRAGTREE_SANITIZE
constexpr std::size_t kLargestKeptBlock = 0;  // Reuse and rounding up would hide faults from the sanitizer.
#else
constexpr std::size_t kLargestKeptBlock = std::size_t{16} << 20;
#endif
constexpr std::size_t kMostKeptBytes = std::size_t{48} << 20;

struct FreeBlock {
  FreeBlock* next;
};

// One list of free blocks per power of two.
struct FreeLists {
  std::array<FreeBlock*, 32> first{};
  std::size_t keptBytes = 0;

  ~FreeLists() {
    for (FreeBlock*& block : first) {
      while (block != nullptr) ::operator delete(std::exchange(block, block->next), kAlignment);
    }
  }
};

thread_local FreeLists freeLists;

int sizeClassOf(std::size_t bytes) { return bytes <= 64 ? 6 : static_cast<int>(std::bit_width(bytes - 1)); }

void* allocate(std::size_t bytes) {
  void* block = ::operator new(bytes, kAlignment);
#ifdef __linux__
  // One fault for 2 MiB in place of 512, where the system grants it.
  constexpr std::uintptr_t kHugePage = std::uintptr_t{1} << 21;
  const std::size_t lead = -reinterpret_cast<std::uintptr_t>(block) % kHugePage;
  if (bytes >= lead + kHugePage) madvise(static_cast<char*>(block) + lead, (bytes - lead) & -kHugePage, MADV_HUGEPAGE);
#endif
  return block;
}

}  // namespace

void* acquireBlock(std::size_t bytes) {
  if (bytes > kLargestKeptBlock) return allocate(bytes);
  const int sizeClass = sizeClassOf(bytes);
  const std::size_t size = std::size_t{1} << sizeClass;
  FreeBlock*& first = freeLists.first[sizeClass];
  if (first == nullptr) return allocate(size);
  freeLists.keptBytes -= size;
  return std::exchange(first, first->next);
}

void releaseBlock(void* block, std::size_t bytes) noexcept {
  const int sizeClass = sizeClassOf(bytes);
  if (bytes > kLargestKeptBlock || freeLists.keptBytes + (std::size_t{1} << sizeClass) > kMostKeptBytes) {
    ::operator delete(block, kAlignment);
    return;
  }
  freeLists.keptBytes += std::size_t{1} << sizeClass;
  freeLists.first[sizeClass] = ::new (block) FreeBlock{freeLists.first[sizeClass]};
}

}  // namespace fragtree
