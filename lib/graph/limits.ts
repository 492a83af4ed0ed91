// The same limits as in native/graph/graph_view.hpp.
export const MOST_VERTICES = 2_000_000;
export const MOST_EDGES = 20_000_000;
/** Far enough below overflow for any sum of weights. */
export const LARGEST_WEIGHT = 1e100;
