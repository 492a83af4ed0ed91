#include "graph/instance.hpp"

#include <algorithm>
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

// Packs the kept edges of each group of eight in one step. Masks keep the last group within the arrays.
[[gnu::target("avx512f,avx512vl,avx512dq,avx512bw,bmi2,popcnt")]] void compress(Instance& graph,
                                                                                const std::uint8_t* marks) {
  struct Group {
    Index keptBefore;
    unsigned keep;
  };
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
  for (Index& first : graph.firstOut) {
    first = groups[first / kGroup].keptBefore + std::popcount(_bzhi_u32(groups[first / kGroup].keep, first % kGroup));
  }
  graph.head.resize(kept);
  graph.weight.resize(kept);
  graph.inputEdge.resize(kept);
}
#endif

}  // namespace

Index Instance::deleteEdges(std::span<const std::uint8_t> marks) {
  if (marks.empty() || std::memchr(marks.data(), 1, marks.size()) == nullptr) return 0;
  const Index before = edgeCount();
#ifdef FRAGTREE_X86_DISPATCH
  if (activeInstructionSet() == InstructionSet::avx512) {
    compress(*this, marks.data());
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
  head.resize(kept);
  weight.resize(kept);
  inputEdge.resize(kept);
  return before - kept;
}

}  // namespace fragtree
