#pragma once

#include "reduce/reducer.hpp"

namespace fragtree::reduce {

// Each is explained in the file of its name. One that is stopped leaves the graph and every table valid.
Outcome childBound(Reducer& reducer, Stop& stop);
Outcome forestBound(Reducer& reducer, Stop& stop);

Outcome unreachableRule(Reducer& reducer, Stop& stop);
Outcome upperBoundRule(Reducer& reducer, Stop& stop);

}  // namespace fragtree::reduce
