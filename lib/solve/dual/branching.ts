import type { Crew, Doubt, Dual } from '../../engine/dual.js';
import type { Instance } from '../../engine/instance.js';
import { Descent, type Setting, type Standing } from './descent.js';
import { Dive } from './dive.js';
import { type Branch, type Fork, Frontier } from './frontier.js';
import { PseudoCosts } from './pseudo-costs.js';

/** Subproblems in work at once: more as the search grows. The number of threads has no say, so it changes no step. */
const LANES = { first: 4, most: 16, nodesForOneMore: 32 };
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

interface Task {
  readonly branch: Branch;
  readonly descent: Descent;
}

/**
 * Best-first branch and bound on vertices. A tree holds a vertex or does not, so the two branches cover their parent;
 * at any time every tree is in a task, a waiting branch or a leftover, or is discarded. Each split decides a vertex for
 * good, so the search ends.
 */
export class Branching {
  private readonly frontier: Frontier;
  private readonly costs = new PseudoCosts();
  private tasks: Task[] = [];
  /** The duals of the tasks that have had their first round. */
  private readonly owned = new Set<Dual>();
  private dive: Dive | undefined;
  /** The fork whose dual the dive has yet to read. */
  private diveOrigin: Fork | undefined;
  private diveSweeps = 0;
  private nearTieSplits = 0;

  /** The root's dual stays the caller's, unchanged. Subproblems that get stuck are added to `leftovers`. */
  constructor(
    private readonly setting: Setting,
    private readonly crew: Crew,
    private readonly root: Standing,
    private readonly leftovers: Leftover[],
  ) {
    this.frontier = new Frontier(root.outcome.dual, setting.thresholds.keptBytes);
  }

  /** Returns whether the leftovers are all that is still open: not if time is up, or the search gets nowhere. */
  run({ bound, pace }: Descent, doubts: readonly Doubt[]): boolean {
    const { search } = this.setting;
    try {
      this.frontier.add({ origin: undefined, doubt: this.costs.choose(doubts), bound, pace });
      this.dive = new Dive(this.setting, this.root);
      for (this.startTasks(); this.tasks.length > 0; this.startTasks()) {
        if (this.isLostInNearTies(bound) || this.leftovers.length > MOST_LEFTOVERS || search.stop.reached())
          return false;
        this.runRounds();
        this.tasks = this.tasks.filter((task) => !this.finish(task));
      }
      return true;
    } finally {
      for (const dual of this.owned) dual.dispose();
      this.dive?.dispose();
      this.frontier.dispose();
    }
  }

  private isNearTie(bound: number): boolean {
    return bound - this.setting.search.cutoff() < NEAR_TIES.gap * this.setting.shape.unit;
  }

  private isLostInNearTies(bound: number): boolean {
    return this.nearTieSplits >= NEAR_TIES.splits && this.isNearTie(bound);
  }

  private startTasks(): void {
    const { frontier, tasks, setting } = this;
    const { search, thresholds } = setting;
    search.discard(frontier.dropUpTo(search.cutoff()));
    const wanted = Math.min(LANES.most, LANES.first + Math.floor(search.stats.nodes / LANES.nodesForOneMore));
    const lanes = Math.min(wanted, Math.max(1, Math.floor(thresholds.keptBytes / this.root.outcome.bytes)));
    while (tasks.length < lanes) {
      const branch = frontier.takeNext();
      if (branch === undefined) break;
      tasks.push({ branch, descent: new Descent(setting, frontier.startOf(branch)) });
      search.stats.nodes++;
    }
    const open = [...tasks.map(({ descent }) => descent), ...this.leftovers];
    search.tighten(Math.max(frontier.highestBound(), ...open.map(({ bound }) => bound)));
  }

  private runRounds(): void {
    const { tasks, dive, frontier } = this;
    const rounds = tasks.map(({ descent }) => descent.plan());
    const diveRound = dive?.round;
    const outcomes = this.crew.run(diveRound ? [...rounds, diveRound] : rounds, this.setting.search.stop);
    // First of all, since accepting calls the user's `onProgress`, which may throw.
    for (const index of tasks.keys()) this.owned.add(outcomes[index].dual);
    if (diveRound) {
      this.diveSweeps += diveRound.sweeps;
      dive.accept(diveRound, outcomes[tasks.length]);
      if (this.diveOrigin) frontier.release(this.diveOrigin);
      this.diveOrigin = undefined;
    }
    for (const [index, { branch, descent }] of tasks.entries()) {
      if (descent.last === undefined) frontier.release(branch.fork);
      descent.accept(rounds[index], outcomes[index]);
    }
  }

  /** Closes, splits or sets aside a task, unless it should go on. */
  private finish({ branch, descent }: Task): boolean {
    const { search } = this.setting;
    const { bound } = descent;
    const { dual } = (descent.last as Standing).outcome;
    const isClosed = descent.isClosed();
    const doubts = isClosed ? [] : descent.doubtsToSplit();
    if (doubts === undefined) return false;
    this.costs.learn(branch, branch.fork.bound - Math.max(bound, search.cutoff()));
    let isKept = false;
    if (isClosed) search.discard(bound);
    else if (doubts.length === 0 || this.isLostInNearTies(bound))
      this.leftovers.push({ instance: dual.instance(), bound });
    else isKept = this.split({ origin: branch, doubt: this.costs.choose(doubts), bound, pace: descent.pace }, descent);
    this.owned.delete(dual);
    if (!isKept) dual.dispose();
    return true;
  }

  /** Returns whether the frontier has taken over the dual. */
  private split(fork: Fork, descent: Descent): boolean {
    const last = descent.last as Standing;
    const isDiveDue = !this.dive?.round && this.diveSweeps < DIVE_SHARE * this.setting.search.stats.iterations;
    const dive = isDiveDue ? new Dive(this.setting, last) : undefined;
    if (this.isNearTie(fork.bound)) this.nearTieSplits++;
    this.frontier.add(fork);
    const isKept = this.frontier.keep(fork, last.outcome.dual, last.outcome.bytes, dive?.round ? 3 : 2);
    if (isKept && dive?.round) [this.dive, this.diveOrigin] = [dive, fork];
    return isKept;
  }
}
