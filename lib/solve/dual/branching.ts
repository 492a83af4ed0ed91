import type { Dual } from '../../engine/dual.js';
import type { Search } from '../search.js';
import { Descent } from './descent.js';

/** A subproblem is split once so many rounds have left this share of its gap. */
const ROOT_PATIENCE = 8;
const NODE_PATIENCE = 4;
const STALLED_SHARE = 0.75;
/** With no doubtful vertex to split on, the dual is given up after so many rounds without progress. */
const LAST_PATIENCE = 100;
/** Sweeps are slow to tell apart many trees that nearly tie, whereas the simplex method does so at once. */
const MOST_NEAR_TIE_NODES = 100;
const NEAR_TIE_GAP = 0.01;
/** Beyond this, a waiting subproblem keeps no copy of its parent, and is derived again from an earlier ancestor. */
const MOST_KEPT_BYTES = 512 * 2 ** 20;

interface Decision {
  readonly vertex: number;
  readonly holdsVertex: boolean;
}

/** A subproblem that has been split. */
interface Fork {
  /** Undefined if memory was short. The root's is always there. */
  readonly dual: Dual | undefined;
  /** The bound of the branch that is waiting, or −Infinity once that has started. */
  waitingBound: number;
  /** The branch that is being searched. */
  decision: Decision;
}

/**
 * Descends until the subproblem is closed, time is up, or splitting looks better than going on. Returns the vertex to
 * split on, if there is one. The more nodes a search has taken, the longer it pays to wait for good bounds.
 */
export function descend(descent: Descent, search: Search, report: (bound: number) => void): number | undefined {
  const { nodes } = search.stats;
  const patience = nodes === 0 ? ROOT_PATIENCE : NODE_PATIENCE + Math.floor(Math.log2(1 + nodes / 200));
  while (!descent.isClosed() && !search.stop.reached() && !descent.hasStalled(LAST_PATIENCE, STALLED_SHARE)) {
    const vertex = descent.hasStalled(patience, STALLED_SHARE) ? descent.dual.branchVertex() : -1;
    if (vertex >= 0) return vertex;
    descent.round();
    report(descent.bound);
  }
  return undefined;
}

/**
 * Depth-first branch and bound on vertices. A tree holds a vertex or does not, so the two branches cover their parent;
 * at any time every tree is in the current subproblem, in a waiting one, or discarded. Each split decides a vertex for
 * good, so the search ends. It returns with the search unsettled if time is up or it gets nowhere.
 */
export class Branching {
  private readonly forks: Fork[] = [];

  constructor(
    private readonly search: Search,
    private readonly unit: number,
    private readonly mostKeptBytes = MOST_KEPT_BYTES,
  ) {}

  /** The root's dual stays the caller's, unchanged. */
  run(root: Descent, vertex: number): void {
    this.forks.push({ dual: root.dual, waitingBound: root.bound, decision: { vertex, holdsVertex: true } });
    try {
      let bound: number | undefined = root.bound;
      while (bound !== undefined && !this.isLostInNearTies(root)) bound = this.visit(bound);
    } finally {
      while (this.forks.length > 0) this.dropFork();
    }
  }

  private isLostInNearTies(root: Descent): boolean {
    const { search } = this;
    return search.stats.nodes >= MOST_NEAR_TIE_NODES && root.bound - search.cutoff() < NEAR_TIE_GAP * this.unit;
  }

  /** Works on the current subproblem. Returns the known bound of the next one, or undefined to end the search. */
  private visit(bound: number): number | undefined {
    const { search } = this;
    let dual: Dual | undefined = this.currentSubproblem();
    try {
      search.stats.nodes++;
      const waitingBound = this.forks.reduce((most, fork) => Math.max(most, fork.waitingBound), -Infinity);
      const descent = new Descent(dual, search, this.unit, bound);
      const vertex = descend(descent, search, (own) => search.tighten(Math.max(own, waitingBound)));
      if (vertex === undefined) {
        if (!descent.isClosed()) return undefined;
        search.discard(descent.bound);
        return this.backtrack();
      }
      const keptBytes = this.forks.reduce((sum, fork) => sum + (fork.dual?.bytes() ?? 0), dual.bytes());
      const kept = keptBytes <= this.mostKeptBytes ? dual : undefined;
      this.forks.push({ dual: kept, waitingBound: descent.bound, decision: { vertex, holdsVertex: true } });
      if (kept) dual = undefined;
      return descent.bound;
    } finally {
      dual?.dispose();
    }
  }

  private currentSubproblem(): Dual {
    const path = this.forks.slice(this.forks.findLastIndex((fork) => fork.dual !== undefined));
    const ancestor = path[0].dual as Dual;
    let dual = ancestor;
    for (const { decision } of path) {
      const parent = dual;
      try {
        dual = parent.branch(decision.vertex, decision.holdsVertex);
      } finally {
        if (parent !== ancestor) parent.dispose();
      }
      // Fewer decisions leave a larger subproblem, whose bound still holds.
      if (this.search.stop.reached()) break;
    }
    return dual;
  }

  /** Turns to the deepest waiting branch that can still matter, and returns its bound. */
  private backtrack(): number | undefined {
    for (let fork = this.forks.at(-1); fork !== undefined; fork = this.forks.at(-1)) {
      const bound = fork.waitingBound;
      if (bound > this.search.cutoff()) {
        fork.waitingBound = -Infinity;
        fork.decision = { vertex: fork.decision.vertex, holdsVertex: false };
        return bound;
      }
      this.search.discard(bound);
      this.dropFork();
    }
    this.search.tighten(-Infinity);
    return undefined;
  }

  private dropFork(): void {
    const fork = this.forks.pop();
    if (this.forks.length > 0) fork?.dual?.dispose();
  }
}
