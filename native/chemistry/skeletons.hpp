#pragma once

#include <optional>

#include "chemistry/fragments.hpp"

namespace fragtree::chemistry {

// A formula's atoms other than C and H.
struct Skeleton {
  // With the most H and C that a root above it has.
  Counts counts;
  double mass;
  // Doubled, and without H and C.
  int unsaturation;
};

// The skeletons below any of the roots, up to a mass. Nothing past the query's limit or the stop.
std::optional<Buffer<Skeleton>> listSkeletons(const FragmentQuery& query, double heaviest, Stop& stop);

}  // namespace fragtree::chemistry
