#pragma once

#include <cstdint>
#include <span>

#include "graph/instance.hpp"

namespace fragtree::reduce {

// Instance::deleteEdges, which is most of what the cheap rules cost, by AVX-512 where that is active. Marks are 0 or 1.
void deleteEdges(Instance& graph, std::span<const std::uint8_t> marks);

}  // namespace fragtree::reduce
