import type { Doubt, Outcome } from '../../engine/dual.js';
import type { Instance } from '../../engine/instance.js';
import type { Descent, Standing } from './descent.js';
import { Dive } from './dive.js';
import type { Branch, Fork } from './frontier.js';
import { type SideWork, type Task, TreeSearch } from './tree-search.js';

/** Dives get about this share of all sweeps. */
const DIVE_SHARE = 0.1;
/**
 * Sweeps are slow to tell apart many trees that nearly tie, whereas the simplex method does so at once. After so many
 * splits within this gap, it gets all further such subproblems, or the whole if that is one.
 */
const NEAR_TIES = { splits: 32, gap: 0.003 };
const MOST_LEFTOVERS = 256;

/** Edges that hold all trees of a subproblem that the dual could not close, and a bound on those trees. */
export interface Leftover {
  readonly instance: Instance;
  readonly bound: number;
}

/** The search for one best tree, with dives beside it. Each split decides a vertex for good, so it ends. */
export class Branching extends TreeSearch {
  private leftovers: Leftover[] = [];
  private rootBound = Infinity;
  private dive: Dive | undefined;
  /** The fork whose dual the dive has yet to read. */
  private diveOrigin: Fork | undefined;
  private diveSweeps = 0;
  private nearTieSplits = 0;

  /**
   * Adds the subproblems that get stuck to `leftovers`. Returns whether those are all that is still open: not if time
   * is up, or the search gets nowhere.
   */
  run({ bound, pace }: Descent, doubts: readonly Doubt[], leftovers: Leftover[]): boolean {
    [this.leftovers, this.rootBound] = [leftovers, bound];
    this.dive = new Dive(this.setting, this.root);
    try {
      return this.explore(this.splitInTwo({ origin: undefined, pace }, bound, doubts));
    } finally {
      this.dive.dispose();
    }
  }

  protected divide({ branch, descent }: Task): Branch[] | undefined {
    const { bound, pace } = descent;
    const doubts = descent.doubtsToSplit();
    if (doubts === undefined) return undefined;
    if (doubts.length === 0 || this.isLostInNearTies(bound)) {
      this.leftovers.push({ instance: (descent.last as Standing).outcome.dual.instance(), bound });
      return [];
    }
    if (this.isNearTie(bound)) this.nearTieSplits++;
    return this.splitInTwo({ origin: branch, pace }, bound, doubts);
  }

  protected override shouldGiveUp(): boolean {
    return this.isLostInNearTies(this.rootBound) || this.leftovers.length > MOST_LEFTOVERS || super.shouldGiveUp();
  }

  protected override boundOfSetAside(): number {
    return Math.max(...this.leftovers.map(({ bound }) => bound));
  }

  protected override sideWork(): SideWork | undefined {
    const { dive } = this;
    const round = dive?.round;
    if (dive === undefined || round === undefined) return undefined;
    const accept = (outcome: Outcome): void => {
      this.diveSweeps += round.sweeps;
      dive.accept(round, outcome);
      if (this.diveOrigin) this.frontier.release(this.diveOrigin);
      this.diveOrigin = undefined;
    };
    return { round, accept };
  }

  protected override onKept(fork: Fork, last: Standing): void {
    if (this.dive?.round || this.diveSweeps >= DIVE_SHARE * this.setting.search.stats.iterations) return;
    this.dive = new Dive(this.setting, last);
    if (this.dive.round === undefined) return;
    this.frontier.retain(fork);
    this.diveOrigin = fork;
  }

  private isNearTie(bound: number): boolean {
    return bound - this.setting.search.cutoff() < NEAR_TIES.gap * this.setting.shape.unit;
  }

  private isLostInNearTies(bound: number): boolean {
    return this.nearTieSplits >= NEAR_TIES.splits && this.isNearTie(bound);
  }
}
