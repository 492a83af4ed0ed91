import type { Doubt, Dual, Outcome, Round } from '../../engine/dual.js';
import type { Setting, Standing } from './descent.js';

const SWEEPS = 16;
const MOST_DOUBTS = 16;
/** A dive keeps only the edges that a tree this close to the bound could have, in units of the graph. */
const KEPT_SLACK = 0.5;

function promise({ share, load }: Doubt): number {
  return share * share * (1 - share) * load;
}

/**
 * Looks for a good tree, where the fractional one blends too many for rounding to tell them apart: each round takes a
 * likely vertex for granted. It works on copies and proves nothing, so it may drop any edge.
 */
export class Dive {
  /** Undefined once the dive has ended. The first one reads the dual that the dive starts from. */
  round: Round | undefined;
  private own: Dual | undefined;

  constructor(
    private readonly setting: Setting,
    from: Standing,
  ) {
    this.round = this.after(from, from.outcome.bound - KEPT_SLACK * setting.shape.unit);
  }

  accept(round: Round, outcome: Outcome): void {
    const { search } = this.setting;
    this.dispose();
    this.own = outcome.dual;
    search.stats.iterations += round.sweeps;
    search.offer(outcome.tree);
    this.round = this.after({ round, outcome }, -Infinity);
    if (this.round === undefined) this.dispose();
  }

  dispose(): void {
    this.own?.dispose();
    this.own = undefined;
  }

  private after({ round, outcome: { dual, bound } }: Standing, leastWeight: number): Round | undefined {
    const cutoff = this.setting.search.cutoff();
    const doubts = bound > cutoff && bound < Infinity ? dual.doubts(MOST_DOUBTS) : [];
    if (doubts.length === 0) return undefined;
    const { vertex } = doubts.reduce((best, doubt) => (promise(doubt) > promise(best) ? doubt : best));
    const deleteUpTo = Math.max(cutoff, leastWeight);
    return { ...round, dual, decisions: Int32Array.of(vertex), cutoff, deleteUpTo, sweeps: SWEEPS, moves: 8 };
  }
}
