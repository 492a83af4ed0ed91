import type { Crew, Doubt, Dual, Outcome, Round } from '../../engine/dual.js';
import { Descent, type Setting, type Standing } from './descent.js';
import { type Branch, type Fork, Frontier } from './frontier.js';
import { PseudoCosts } from './pseudo-costs.js';

/** Subproblems in work at once: more as the search grows. The number of threads has no say, so it changes no step. */
const LANES = { first: 4, most: 16, nodesForOneMore: 32 };
const NO_DECISIONS = new Int32Array(0);

export interface Task {
  readonly branch: Branch;
  readonly descent: Descent;
}

/** Rounds that run beside those of the subproblems. */
export interface SideWork {
  readonly round: Round;
  accept(outcome: Outcome): void;
}

/**
 * Best-first branch and bound on vertices. The branches of a subproblem cover it, so at any time every tree is in a
 * task or a waiting branch, or is set aside or discarded.
 */
export abstract class TreeSearch {
  protected readonly frontier: Frontier;
  private readonly costs = new PseudoCosts();
  private tasks: Task[] = [];
  /** The duals of the tasks that have had their first round. */
  private readonly owned = new Set<Dual>();

  /** The root's dual stays the caller's, unchanged. */
  constructor(
    protected readonly setting: Setting,
    private readonly crew: Crew,
    protected readonly root: Standing,
  ) {
    this.frontier = new Frontier(root.outcome.dual, setting.thresholds.keptBytes);
  }

  /** The branches of a task that is still open; undefined if it should go on descending. */
  protected abstract divide(task: Task): Branch[] | undefined;

  protected shouldGiveUp(): boolean {
    return this.setting.search.stop.reached();
  }

  protected boundOfSetAside(): number {
    return -Infinity;
  }

  protected sideWork(): SideWork | undefined {
    return undefined;
  }

  /** Called once the frontier has taken over the dual of a subproblem that was divided. */
  protected onKept(_fork: Fork, _last: Standing): void {}

  /** A tree holds a vertex or does not. */
  protected splitInTwo(fork: Fork, bound: number, doubts: readonly Doubt[]): Branch[] {
    const doubt = this.costs.choose(doubts);
    return [~doubt.vertex, doubt.vertex].map((decision) => ({ fork, agreed: NO_DECISIONS, decision, bound, doubt }));
  }

  /** Works through the root's branches, and returns false if it gives up first. */
  protected explore(branches: readonly Branch[]): boolean {
    try {
      this.frontier.add(this.stillOpen(branches));
      for (this.startTasks(); this.tasks.length > 0; this.startTasks()) {
        if (this.shouldGiveUp()) return false;
        this.runRounds();
        this.tasks = this.tasks.filter((task) => !this.finish(task));
      }
      return true;
    } finally {
      for (const dual of this.owned) dual.dispose();
      this.frontier.dispose();
    }
  }

  private stillOpen(branches: readonly Branch[]): Branch[] {
    const { search } = this.setting;
    const cutoff = search.cutoff();
    for (const { bound } of branches) if (bound <= cutoff) search.discard(bound);
    return branches.filter(({ bound }) => bound > cutoff);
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
    const bounds = tasks.map(({ descent }) => descent.bound);
    search.tighten(Math.max(frontier.highestBound(), this.boundOfSetAside(), ...bounds));
  }

  private runRounds(): void {
    const { tasks, frontier } = this;
    const rounds = tasks.map(({ descent }) => descent.plan());
    const side = this.sideWork();
    const outcomes = this.crew.run(side ? [...rounds, side.round] : rounds, this.setting.search.stop);
    // First of all, since accepting calls the user's `onProgress`, which may throw.
    for (const index of tasks.keys()) this.owned.add(outcomes[index].dual);
    side?.accept(outcomes[tasks.length]);
    for (const [index, { branch, descent }] of tasks.entries()) {
      if (descent.last === undefined) frontier.release(branch.fork);
      descent.accept(rounds[index], outcomes[index]);
    }
  }

  /** Closes or divides a task, unless it should go on. */
  private finish(task: Task): boolean {
    const { search } = this.setting;
    const { branch, descent } = task;
    const last = descent.last as Standing;
    const { dual, bytes } = last.outcome;
    const isClosed = descent.isClosed();
    // A round that was stopped has no prices to divide by.
    const branches = isClosed ? [] : search.stop.reached() ? undefined : this.divide(task);
    if (branches === undefined) return false;
    if (isClosed) search.discard(descent.bound);
    this.costs.learn(branch, branch.bound - Math.max(descent.bound, search.cutoff()));
    const open = this.stillOpen(branches);
    this.frontier.add(open);
    this.owned.delete(dual);
    if (open.length > 0 && this.frontier.keep(open[0].fork, dual, bytes, open.length)) this.onKept(open[0].fork, last);
    else dual.dispose();
    return true;
  }
}
