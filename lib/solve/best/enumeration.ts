import type { Crew } from '../../engine/dual.js';
import type { Descent, Setting, Standing } from '../dual/descent.js';
import type { Branch, Fork } from '../dual/frontier.js';
import { type Task, TreeSearch } from '../dual/tree-search.js';
import type { Ranking } from './ranking.js';

/** A subproblem is divided around its tree once that is this close to its bound, as a share of the way to the cutoff. */
const CLOSE_ENOUGH = 0.1;

/** Whether the subproblem has a tree that the bound will not get much closer to, and so cannot be closed. */
export function hasFoundItsTree({ bound, tree }: Descent, ranking: Ranking): boolean {
  return tree !== undefined && bound - ranking.spanner.weigh(tree) <= CLOSE_ENOUGH * (bound - ranking.cutoff());
}

/**
 * Branch and bound whose cutoff is the weight of the last tree that is wanted. A subproblem in doubt is split in two.
 * One that is not is divided around the vertices of its tree, after Lawler: the i-th branch agrees with the tree on the
 * first i − 1 vertices, and not on the next. That leaves out only the tree's own set, which is ranked. Every branch
 * decides a further vertex, so the search ends.
 */
export class Enumeration extends TreeSearch {
  constructor(
    setting: Setting,
    crew: Crew,
    root: Standing,
    private readonly ranking: Ranking,
  ) {
    super(setting, crew, root);
  }

  /** Goes on from the root's descent until all is settled, or time is up. */
  run(root: Descent): void {
    const fork = { origin: undefined, pace: root.pace };
    this.explore(this.branchesOf(fork, root));
  }

  protected divide({ branch, descent }: Task): Branch[] | undefined {
    if (!hasFoundItsTree(descent, this.ranking) && !descent.isSlow()) return undefined;
    return this.branchesOf({ origin: branch, pace: descent.pace }, descent);
  }

  private branchesOf(fork: Fork, descent: Descent): Branch[] {
    const doubts = hasFoundItsTree(descent, this.ranking) ? [] : descent.doubts();
    return doubts.length > 0 ? this.splitInTwo(fork, descent.bound, doubts) : this.around(fork, descent);
  }

  private around(fork: Fork, descent: Descent): Branch[] {
    const { ranking } = this;
    const { colors } = ranking.spanner.graph;
    const prospects = (descent.last as Standing).outcome.dual.prospects();
    const inTree = new Set(ranking.spanner.verticesOf(descent.tree ?? []));
    const held = prospects.filter(({ vertex, without }) => inTree.has(vertex) || without === -Infinity);
    const usedColors = new Set(held.map(({ vertex }) => colors[vertex]));
    const others = prospects.filter(({ vertex }) => !usedColors.has(colors[vertex]));
    if (usedColors.size === held.length) ranking.offerSet(Int32Array.from(held, ({ vertex }) => vertex).sort());

    // The firmest choices first: the branches after them need not question them again.
    const choices = [
      ...held.map(({ vertex, without }) => ({ decision: vertex, bound: without })),
      ...others.map(({ vertex, within }) => ({ decision: ~vertex, bound: within })),
    ].sort((a, b) => (a.bound === b.bound ? 0 : a.bound - b.bound));
    const agreed = Int32Array.from(choices, ({ decision }) => decision);
    return choices.map(({ decision, bound }, index) => ({
      fork,
      agreed: agreed.subarray(0, index),
      decision: ~decision,
      bound: Math.min(bound, descent.bound),
    }));
  }
}
