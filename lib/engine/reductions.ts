import type { Stop } from '../support/stop.js';
import type { Instance } from './instance.js';

/** A kernel steps aside rather than build a larger table. The same limit as in native/reduce/table.hpp. */
export const MOST_TABLE_BYTES = 256 * 2 ** 20;

export type Kernel = 'child-bound' | 'forest-bound' | 'unreachable-rule' | 'upper-bound-rule';

/** `unordered` and `too-large` say why a kernel stepped aside. One that was `stopped` leaves everything valid. */
export type Outcome = 'done' | 'stopped' | 'unordered' | 'too-large';

/**
 * Runs bounds and rules on an instance, and keeps their tables. Every rule keeps each optimal tree that has the fewest
 * edges among the optimal ones, so rules may run in any order. Whoever creates a reducer must dispose of it.
 */
export interface Reducer {
  /** Throws if a table that the kernel reads has not been computed since the graph last changed. */
  run(kernel: Kernel, stop: Stop): Outcome;
  /** No tree weighs more, rounding errors included. Infinity until a bound has run. */
  rootBound(): number;
  dispose(): void;
}

export interface ReductionKernels<I extends Instance> {
  createReducer(instance: I): Reducer;
}
