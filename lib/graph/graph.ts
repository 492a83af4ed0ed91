/**
 * An instance of Maximum Colorful Subtree, from `createGraph` or `readGraph`: a checked, acyclic graph.
 * It is plain data, and may be sent to other threads. Do not change its arrays.
 */
export interface Graph {
  /** The colour of each vertex. The root counts as having a colour to itself, whatever its entry says. */
  readonly colors: Int32Array;
  /** Edge `e` runs from vertex `from[e]` to vertex `to[e]`, and weighs `weights[e]`. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weights: Float64Array;
  readonly root: number;
  /** More than the largest colour number; colours may be unused. */
  readonly colorCount: number;
  /** The optimum that a file's score line states. The solver does not look at it. */
  readonly knownOptimum?: number;
  /** The score of the root itself on a file's score line. It is no part of a tree's weight. */
  readonly rootScore?: number;
}

export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
}
