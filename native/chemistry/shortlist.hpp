#pragma once

#include "chemistry/best_formulas.hpp"
#include "chemistry/decompose.hpp"
#include "chemistry/network.hpp"

namespace fragtree::chemistry {

// The molecules of a query that the network rates best, best first. It rates every one.
Shortlist shortlist(const MassQuery& query, const ShortlistRules& rules, Network network, Stop& stop);

}  // namespace fragtree::chemistry
