import type { Doubt, Dual, Outcome, Round, Shape } from '../../engine/dual.js';
import type { Ledger } from '../search.js';
import type { Thresholds } from './thresholds.js';

// Weights are in units of the graph's own, so nothing depends on their scale.
const STEP = { first: 0.3, most: 0.31, least: 3e-7, afterFall: 1.18, afterRise: 0.53 };
/** Near ties are settled sooner by a step that shrinks with the gap, but prices must still be able to cross it. */
const STEP_PER_GAP = { most: 4, least: 0.065 };
const REACH = 0.8;
/** Prices settle more slowly among many colours, and a trend over too few sweeps would split too early. */
const SWEEPS = { least: 6, leastPerColor: 1 / 32, most: 32 };
/** What the rest of a round costs, in the steps that sweeps count. */
const UPKEEP = { perEdge: 4.5, perPrice: 16 };
const SWEEP_WORK_PER_UPKEEP = 2;
/** Deleting by slack costs about as much as a pricing, and finds next to nothing while the gap is wider. */
const WIDEST_GAP_FOR_DELETION = 8;
/**
 * Descending goes on while a window of rounds closes this share of the gap. A wide gap mostly shows a poor tree, so only
 * part of it counts; but always some share, so that the gap falls geometrically and the descent ends.
 */
const PROGRESS = { share: 0.4, widestGap: 3, leastShareOfGap: 0.1 };
const MOST_DOUBTS = 32;

/** What all subproblems of one solve share. */
export interface Setting {
  readonly search: Ledger;
  readonly shape: Shape;
  readonly thresholds: Thresholds;
}

/** What a subproblem inherits from the one that was split. */
export interface Pace {
  readonly step: number;
  readonly sweeps: number;
}

export interface Start {
  /** The subproblem itself, or with `decisions` one that it is derived from in the first round. */
  readonly dual: Dual;
  readonly decisions?: Int32Array;
  /** What is known already. */
  readonly bound: number;
  readonly pace?: Pace;
}

/** A subproblem's state after a round, and the round that led to it. */
export interface Standing {
  readonly round: Round;
  readonly outcome: Outcome;
}

/** Lowers the bound of one subproblem, and plans each round by what the last ones have cost and gained. */
export class Descent {
  /** The least bound known. */
  bound: number;
  last: Standing | undefined;
  /** The last one that it looked for. */
  tree: ArrayLike<number> | undefined;
  /** All its rounds, in counted steps. */
  work = 0;
  /** The least bound of its own after each round with sweeps. A new branch starts above its parent's. */
  private readonly history: number[] = [];
  private step: number;
  private sweeps: number;
  private gapAtLastDeletion = Infinity;
  private edgesAtLastCompaction: number;
  private treesInVain = 0;
  private nextTreeRound = 0;

  constructor(
    private readonly setting: Setting,
    private readonly start: Start,
  ) {
    this.bound = start.bound;
    this.step = start.pace?.step ?? STEP.first * setting.shape.unit;
    // The root's first round only chooses the working edges.
    this.sweeps = start.pace?.sweeps ?? 0;
    this.edgesAtLastCompaction = start.dual.edgeCount();
  }

  get rounds(): number {
    return this.history.length;
  }

  get pace(): Pace {
    return { step: this.step, sweeps: this.sweeps };
  }

  isClosed(): boolean {
    return this.bound <= this.setting.search.cutoff();
  }

  /** Whether the trend of the bound says that splitting will close the gap sooner. */
  isSlow(): boolean {
    return this.hasStalled(this.setting.thresholds.window * (this.start.pace === undefined ? 2 : 1));
  }

  doubts(): Doubt[] {
    return this.last?.outcome.dual.doubts(MOST_DOUBTS) ?? [];
  }

  /** The vertices to split on: undefined to go on descending, and none if neither gets anywhere. */
  doubtsToSplit(): Doubt[] | undefined {
    if (this.last === undefined || !this.isSlow()) return undefined;
    const doubts = this.doubts();
    return doubts.length > 0 || this.hasStalled(this.setting.thresholds.lastPatience) ? doubts : undefined;
  }

  /** The next round. Its deletion is recorded as discarded at once. */
  plan(): Round {
    const { search, shape } = this.setting;
    const last = this.last?.outcome;
    const cutoff = search.cutoff();
    const gap = (last?.bound ?? this.bound) - cutoff;
    const deletes = gap <= Math.min(WIDEST_GAP_FOR_DELETION * shape.unit, 0.8 * this.gapAtLastDeletion);
    if (deletes && this.sweeps > 0) {
      this.gapAtLastDeletion = gap;
      search.discard(cutoff);
    }
    const fittingStep = STEP_PER_GAP.most * (this.bound - cutoff);
    if (fittingStep < this.step / 2) this.step = Math.max(fittingStep, this.step / 16);
    // The bound can be all but closed while a colour's price is still far too high, and stays put until that has fallen.
    if (last !== undefined && last.lag > gap)
      this.step = Math.max(this.step, Math.min(last.lag / 2, STEP.first * shape.unit));
    this.step = Math.max(this.step, STEP.least * shape.unit, Number.MIN_VALUE);
    const looksForTree = this.sweeps > 0 && this.rounds >= this.nextTreeRound;
    return {
      dual: last?.dual ?? this.start.dual,
      decisions: last === undefined ? this.start.decisions : undefined,
      cutoff,
      deleteUpTo: deletes && this.sweeps > 0 ? cutoff : -Infinity,
      compactBelow: Math.floor(0.55 * this.edgesAtLastCompaction),
      step: this.step,
      sweeps: this.sweeps,
      reach: Math.max(REACH * shape.unit, Number.MIN_VALUE),
      moves: looksForTree ? 8 + Math.min(shape.colors >> 4, 32) : -1,
      // In a large graph, pricing is dear and a colour has many contenders, so more of them are taken on at once.
      perColor: Math.min(256, 28 + Math.floor((last?.edges ?? this.edgesAtLastCompaction) / 10_000)),
    };
  }

  accept(round: Round, outcome: Outcome): void {
    const before = this.rounds > 0 ? this.last?.outcome : undefined;
    this.last = { round, outcome };
    if (outcome.bound < this.bound) this.bound = outcome.bound;
    if (round.decisions !== undefined || outcome.edges < round.compactBelow) this.edgesAtLastCompaction = outcome.edges;
    if (before !== undefined) this.adaptStep(outcome.bound > before.bound);
    this.balanceSweeps(round, outcome);
    if (round.sweeps > 0) {
      const best = this.history.at(-1) ?? Infinity;
      this.history.push(outcome.bound < best ? outcome.bound : best);
    }
    this.setting.search.stats.iterations += round.sweeps;
    if (round.moves >= 0) this.offer(outcome.tree);
  }

  /** A bound that rises swings round its goal, and one that falls may still be far from it. */
  private adaptStep(hasRisen: boolean): void {
    const { step, setting } = this;
    const gap = this.bound - setting.search.cutoff();
    if (!(gap > 0)) return;
    this.step = hasRisen
      ? Math.max(STEP.afterRise * step, Math.min(step, STEP_PER_GAP.least * gap))
      : Math.min(STEP.afterFall * step, STEP.most * setting.shape.unit, Math.max(step, STEP_PER_GAP.most * gap));
  }

  /** As many sweeps as make the rest of a round worth its cost. */
  private balanceSweeps(round: Round, { edges, prices, work }: Outcome): void {
    const upkeep = UPKEEP.perEdge * edges + UPKEEP.perPrice * prices;
    const balanced = (SWEEP_WORK_PER_UPKEEP * upkeep * round.sweeps) / (work + 1);
    const least = Math.max(SWEEPS.least, SWEEPS.leastPerColor * this.setting.shape.colors);
    this.sweeps = Math.min(SWEEPS.most, Math.round(Math.max(least, balanced)));
    this.work += work + upkeep;
  }

  /** The more trees in a row were no better, the more rounds pass before the next. */
  private offer(tree: ArrayLike<number>): void {
    this.tree = tree;
    this.treesInVain = this.setting.search.offer(tree) ? 0 : this.treesInVain + 1;
    this.nextTreeRound = this.rounds + Math.min(3, this.treesInVain >> 1);
  }

  private hasStalled(window: number): boolean {
    if (this.rounds <= window) return false;
    const { search, shape } = this.setting;
    const [before, now] = [this.history[this.rounds - 1 - window], this.history[this.rounds - 1]];
    const gap = before - search.cutoff();
    const counted = Math.max(Math.min(gap, PROGRESS.widestGap * shape.unit), PROGRESS.leastShareOfGap * gap);
    return !(before - now > PROGRESS.share * counted);
  }
}
