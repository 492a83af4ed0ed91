#include "graph/instance.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "support/dispatch.hpp"

#ifdef FRAGTREE_X86_DISPATCH
#include <immintrin.h>
#endif

namespace fragtree {
namespace {

#ifdef FRAGTREE_X86_DISPATCH
constexpr Index kGroup = 8;

struct Group {
  Index keptBefore;
  unsigned keep;
};

// Once the kept edges have been packed, group by group.
[[gnu::target("popcnt")]] void renumber(Instance& graph, const Buffer<Group>& groups, Index kept) {
  for (Index& first : graph.firstOut) {
    const Group group = groups[first / kGroup];
    first = group.keptBefore + std::popcount(group.keep & ((1U << first % kGroup) - 1));
  }
  graph.resizeEdges(kept);
}

// Packs the kept edges of each group of eight in one step. Masks keep the last group within the arrays.
[[gnu::target("avx512f,avx512vl,avx512dq,avx512bw,bmi2,popcnt")]] void compress(Instance& graph,
                                                                                const std::uint8_t* marks) {
  const Index edgeCount = graph.edgeCount();
  Buffer<Group> groups(edgeCount / kGroup + 1);
  Group* group = groups.data();
  Index* head = graph.head.data();
  Index* inputEdge = graph.inputEdge.data();
  double* weight = graph.weight.data();
  Index kept = 0;
  for (Index edge = 0; edge <= edgeCount; edge += kGroup) {
    const __mmask8 present = _bzhi_u32(0xff, std::min(edgeCount - edge, kGroup));
    const __m128i marked = _mm_maskz_loadu_epi8(present, marks + edge);
    const __mmask8 keep = _mm_mask_testn_epi8_mask(present, marked, marked);
    *group++ = {kept, keep};
    for (Index* field : {head, inputEdge}) {
      const __m256i packed = _mm256_maskz_compress_epi32(keep, _mm256_maskz_loadu_epi32(present, field + edge));
      _mm256_mask_storeu_epi32(field + kept, present, packed);
    }
    const __m512d packed = _mm512_maskz_compress_pd(keep, _mm512_maskz_loadu_pd(present, weight + edge));
    _mm512_mask_storeu_pd(weight + kept, present, packed);
    kept += std::popcount(keep);
  }
  renumber(graph, groups, kept);
}

// Per set of kept lanes among eight: their numbers, a byte each.
constexpr std::array<std::uint64_t, 256> kKeptLanes = [] {
  std::array<std::uint64_t, 256> table{};
  for (unsigned keep = 0; keep < table.size(); ++keep) {
    for (int lane = kGroup - 1; lane >= 0; --lane) {
      if ((keep >> lane & 1) != 0) table[keep] = table[keep] << 8 | static_cast<unsigned>(lane);
    }
  }
  return table;
}();

// Packs the kept ones of eight 32-bit lanes. It reads all before it writes, so `target` may overlap `source`.
[[gnu::target("avx2")]] inline void pack(const void* source, void* target, unsigned keep) {
  const __m256i order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(static_cast<std::int64_t>(kKeptLanes[keep])));
  const __m256i lanes = _mm256_loadu_si256(static_cast<const __m256i*>(source));
  _mm256_storeu_si256(static_cast<__m256i*>(target), _mm256_permutevar8x32_epi32(lanes, order));
}

// The same without masks and compression: by permutations, in which a double is two lanes.
[[gnu::target("avx2,popcnt")]] void permute(Instance& graph, const std::uint8_t* marks) {
  constexpr std::array<std::uint8_t, 16> kDoubled{0x00, 0x03, 0x0c, 0x0f, 0x30, 0x33, 0x3c, 0x3f,
                                                  0xc0, 0xc3, 0xcc, 0xcf, 0xf0, 0xf3, 0xfc, 0xff};
  const Index edgeCount = graph.edgeCount();
  Buffer<Group> groups(edgeCount / kGroup + 1);
  Index* head = graph.head.data();
  Index* inputEdge = graph.inputEdge.data();
  double* weight = graph.weight.data();
  Index kept = 0;
  Index edge = 0;
  for (; edge + kGroup <= edgeCount; edge += kGroup) {
    const __m128i marked = _mm_loadu_si64(marks + edge);
    const unsigned keep = _mm_movemask_epi8(_mm_cmpeq_epi8(marked, _mm_setzero_si128())) & 0xff;
    groups[edge / kGroup] = {kept, keep};
    pack(head + edge, head + kept, keep);
    pack(inputEdge + edge, inputEdge + kept, keep);
    pack(weight + edge, weight + kept, kDoubled[keep & 15]);
    pack(weight + edge + 4, weight + kept + std::popcount(keep & 15), kDoubled[keep >> 4]);
    kept += std::popcount(keep);
  }
  groups.back() = {kept, 0};
  for (; edge < edgeCount; ++edge) {
    if (marks[edge] != 0) continue;
    groups.back().keep |= 1U << edge % kGroup;
    head[kept] = head[edge];
    inputEdge[kept] = inputEdge[edge];
    weight[kept++] = weight[edge];
  }
  renumber(graph, groups, kept);
}
#endif

}  // namespace

Index Instance::deleteEdges(std::span<const std::uint8_t> marks) {
  if (marks.empty() || std::memchr(marks.data(), 1, marks.size()) == nullptr) return 0;
  const Index before = edgeCount();
#ifdef FRAGTREE_X86_DISPATCH
  if (activeInstructionSet() != InstructionSet::baseline) {
    (activeInstructionSet() == InstructionSet::avx512 ? compress : permute)(*this, marks.data());
    return before - edgeCount();
  }
#endif
  Index kept = 0;
  Index edge = 0;
  for (Index vertex = 0; vertex < vertexCount(); ++vertex) {
    const Index end = firstOut[vertex + 1];
    for (; edge < end; ++edge) {
      head[kept] = head[edge];
      weight[kept] = weight[edge];
      inputEdge[kept] = inputEdge[edge];
      kept += marks[edge] == 0 ? 1 : 0;
    }
    firstOut[vertex + 1] = kept;
  }
  resizeEdges(kept);
  return before - kept;
}

}  // namespace fragtree
