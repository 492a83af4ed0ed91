import type { Stop } from '../support/stop.js';
import type { Instance } from './instance.js';

/** A kernel steps aside rather than build a larger table. The same limit as in native/reduce/table.hpp. */
export const MOST_TABLE_BYTES = 256 * 2 ** 20;

/** These lower U, the upper bound on the trees that start at each vertex. */
export type UpperBound = 'child-bound' | 'forest-bound' | 'strong-forest-bound';
/** These compute L, A and S, the lower bounds on exchanges. They hold until the graph changes. */
export type ExchangeTable = 'anchor-bounds' | 'color-anchor-bounds' | 'slide-bounds';
/** These change the graph. */
export type Rule =
  | 'unreachable-rule'
  | 'upper-bound-rule'
  | 'plain-slide-rule'
  | 'slide-rule'
  | 'dominating-path-rule'
  | 'subtree-advantage-rule'
  | 'implied-edge-rule'
  | 'combine-colors';

export type Kernel = UpperBound | ExchangeTable | Rule;

/** `unordered` and `too-large` say why a kernel stepped aside. One that was `stopped` leaves everything valid. */
export type Outcome = 'done' | 'stopped' | 'unordered' | 'too-large';

/**
 * Runs bounds and rules on an instance, and keeps their tables. Every rule keeps each optimal tree that has the fewest
 * edges among the optimal ones, so rules may run in any order. Whoever creates a reducer must dispose of it.
 */
export interface Reducer {
  /** Throws if a table that the kernel reads has not been computed since the graph last changed. */
  run(kernel: Kernel, stop: Stop): Outcome;
  /** No tree weighs more, rounding errors included. */
  rootBound(): number;
  dispose(): void;
}

export interface ReductionKernels<I extends Instance> {
  createReducer(instance: I): Reducer;
}
