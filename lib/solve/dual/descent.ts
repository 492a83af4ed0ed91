import type { Dual } from '../../engine/dual.js';
import type { Search } from '../search.js';

// Chosen by measurement. Weights are in units of the first step, so nothing depends on their scale.
const FIRST_STEP_PER_TYPICAL_WEIGHT = 0.3;
const SWEEPS_PER_ROUND = 8;
const LARGE_SWEEPS_PER_ROUND = 24;
const LARGE_BYTES = 2e6;
const WORKING_EDGES_PER_COLOR = 6;
/** In a large graph, pricing is dear and a colour has many contenders, so more of them are taken on at once. */
const EDGES_PER_EXTRA_WORKING_EDGE = 10000;
const REACH = 2;
const LOCAL_SEARCH_MOVES = 8;
/** Deleting by slack costs about as much as a pricing, and finds next to nothing while the gap is wider. */
const WIDEST_GAP_FOR_DELETION = 16;
/** Near ties are settled sooner by a step that shrinks with the gap. */
const MOST_STEP_PER_GAP = 4;
const COMPACT_AT_SHARE = 0.4;

/** Gives a new dual its step, and returns that as the unit for all its descendants. */
export function chooseFirstStep(dual: Dual): number {
  const step = Math.max(FIRST_STEP_PER_TYPICAL_WEIGHT * dual.step(), Number.MIN_VALUE);
  dual.setStep(step);
  return step;
}

/** Lowers the bound of one subproblem, round by round, and on the way finds trees and deletes edges. */
export class Descent {
  /** The bound after each round. */
  private readonly history: number[] = [];
  private gapAtLastDeletion = Infinity;
  private edgesAtLastCompaction: number;

  /** `bound` is what is known already; from then on, the least bound found. */
  constructor(
    readonly dual: Dual,
    private readonly search: Search,
    private readonly unit: number,
    public bound: number,
  ) {
    this.edgesAtLastCompaction = dual.edgeCount();
  }

  get rounds(): number {
    return this.history.length;
  }

  isClosed(): boolean {
    return this.bound <= this.search.cutoff();
  }

  /** Whether the last `rounds` rounds have left more than `share` of the gap. */
  hasStalled(rounds: number, share: number): boolean {
    const cutoff = this.search.cutoff();
    return this.rounds > rounds && this.bound - cutoff > share * (this.history[this.rounds - 1 - rounds] - cutoff);
  }

  /** Chooses the first working edges of a dual that has none. */
  prime(): void {
    if (this.price() < Infinity) this.renewWorkingSet();
  }

  round(): void {
    const { dual, search } = this;
    dual.setStep(dual.step());
    const sweeps = dual.bytes() > LARGE_BYTES ? LARGE_SWEEPS_PER_ROUND : SWEEPS_PER_ROUND;
    dual.sweep(sweeps, search.stop);
    search.stats.iterations += sweeps;
    const current = this.price();
    this.history.push(this.bound);
    if (this.isClosed()) return;
    search.offer(dual.readTree(LOCAL_SEARCH_MOVES, search.stop));
    if (this.isClosed() || !(current < Infinity) || search.stop.reached()) return;
    this.renewWorkingSet();
    this.deleteEdges(current);
    const step = Math.max(MOST_STEP_PER_GAP * (this.bound - search.cutoff()), 1e-6 * this.unit);
    if (step < dual.step() / 2) dual.setStep(step);
  }

  private renewWorkingSet(): void {
    const perColor = Math.min(
      256,
      WORKING_EDGES_PER_COLOR + Math.floor(this.dual.edgeCount() / EDGES_PER_EXTRA_WORKING_EDGE),
    );
    this.dual.renewWorkingSet(perColor, REACH * this.unit);
  }

  private price(): number {
    const current = this.dual.price(REACH * this.unit, this.search.stop);
    if (current < this.bound) this.bound = current;
    return current;
  }

  private deleteEdges(currentBound: number): void {
    const { dual, search } = this;
    const cutoff = search.cutoff();
    const gap = currentBound - cutoff;
    if (gap > WIDEST_GAP_FOR_DELETION * this.unit || gap > 0.8 * this.gapAtLastDeletion) return;
    this.gapAtLastDeletion = gap;
    dual.deleteBySlack(cutoff);
    search.discard(cutoff);
    if (dual.edgeCount() < COMPACT_AT_SHARE * this.edgesAtLastCompaction && !search.stop.reached()) {
      dual.compact();
      this.edgesAtLastCompaction = dual.edgeCount();
    }
  }
}
