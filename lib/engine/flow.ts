import type { Stop } from '../support/stop.js';

/** The edges that a solution of the linear program uses, with their values as capacities. The root is vertex 0. */
export interface Support {
  readonly color: Int32Array;
  readonly colorCount: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly capacity: Float64Array;
}

export interface Separation {
  /** Per colour: the maximum flow from the root to its vertices. 0 for the root's, and for those that a stop skipped. */
  readonly flow: Float64Array;
  /**
   * Where the flow falls short of what the colour's in-edges carry, members[first[c]] … members[first[c + 1] − 1] are
   * the vertices of other colours on the smallest sink side of a minimum cut. Elsewhere that range is empty.
   */
  readonly first: Int32Array;
  readonly members: Int32Array;
}

export interface FlowKernels {
  /** Finds, for every colour, the most violated cut, if it is violated by more than `tolerance`. */
  separateCuts(support: Support, tolerance: number, stop: Stop): Separation;
}
