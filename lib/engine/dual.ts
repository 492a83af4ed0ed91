import type { Stop } from '../support/stop.js';
import type { Instance } from './instance.js';

/** Neither the prices nor the flows of one dual hold more numbers than this. The same as in native/dual/prices.hpp. */
export const MOST_DUAL_ENTRIES = 2 ** 24;

/**
 * An upper bound that needs no linear program, on a private copy of an instance: a price per vertex and colour, and a
 * fractional tree that steers the prices. native/dual/dual.hpp has the proof. Its maker must dispose of it.
 */
export interface Dual<I extends Instance = Instance> {
  edgeCount(): number;
  /** Roughly the memory that it holds. */
  bytes(): number;
  /** The work of its sweeps since it was last copied or compacted, in counted steps. */
  work(): number;
  /** How far a unit of excess demand moves a price. At the start, a typical weight of the graph. */
  step(): number;
  setStep(step: number): void;
  /** Improves the prices, looking at the working edges only. */
  sweep(count: number, stop: Stop): void;
  /**
   * The bound of the present prices over all edges, rounding errors included; Infinity if stopped, and −Infinity if
   * there is no tree. Edges more than `reach` below their colour's price are only estimated.
   */
  price(reach: number, stop: Stop): number;
  /** After a finite pricing: takes the `perColor` most promising edges of each colour into the working set. */
  renewWorkingSet(perColor: number, reach: number): void;
  /** After a finite pricing, which it uses up: deletes edges that no lean tree heavier than `cutoff` has. */
  deleteBySlack(cutoff: number): void;
  /** Drops the vertices and colours that have fallen out of reach. */
  compact(): void;
  /** A good tree near the fractional one, as input edges, after at most `moves` steps of local search. */
  readTree(moves: number, stop: Stop): Int32Array;
  /** The input vertex that the fractional tree is least sure of; −1 if it has no doubt. */
  branchVertex(): number;
  /** The subproblem whose trees hold the input vertex, or do not. */
  branch(vertex: number, holdsVertex: boolean): Dual<I>;
  /** A copy of the edges that are left. */
  instance(): I;
  dispose(): void;
}

export interface DualKernels<I extends Instance> {
  /** Undefined if stopped. */
  startDual(instance: I, stop: Stop): Dual<I> | undefined;
}
