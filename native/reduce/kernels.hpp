#pragma once

#include "reduce/reducer.hpp"

namespace fragtree::reduce {

// Each is explained in the file of its name. One that is stopped leaves the graph and every table valid.
Outcome childBound(Reducer& reducer, Stop& stop);
Outcome forestBound(Reducer& reducer, Stop& stop);
Outcome strongForestBound(Reducer& reducer, Stop& stop);

Outcome anchorBounds(Reducer& reducer, Stop& stop);
Outcome colorAnchorBounds(Reducer& reducer, Stop& stop);
Outcome slideBounds(Reducer& reducer, Stop& stop);

Outcome unreachableRule(Reducer& reducer, Stop& stop);
Outcome upperBoundRule(Reducer& reducer, Stop& stop);
Outcome plainSlideRule(Reducer& reducer, Stop& stop);
Outcome slideRule(Reducer& reducer, Stop& stop);
Outcome dominatingPathRule(Reducer& reducer, Stop& stop);
Outcome subtreeAdvantageRule(Reducer& reducer, Stop& stop);
Outcome impliedEdgeRule(Reducer& reducer, Stop& stop);
Outcome combineColors(Reducer& reducer, Stop& stop);

// The frame of a rule: `markEdges(marks)` sets the marks of the edges to delete, on an unchanged graph, and returns
// false if it was stopped. What it has marked by then is deleted either way.
template <class MarkEdges>
Outcome deleteMarked(Reducer& reducer, MarkEdges markEdges) {
  Buffer<std::uint8_t> marks(reducer.graph().edgeCount(), 0);
  const bool finished = markEdges(marks.data());
  reducer.graph().deleteEdges(marks);
  return finished ? Outcome::done : Outcome::stopped;
}

}  // namespace fragtree::reduce
