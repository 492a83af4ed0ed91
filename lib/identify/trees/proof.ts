// The one place that decides what is proven. The search only records trees and bounds, and claims nothing.

import type { Choices } from '../../engine/chemistry-kernels.js';
import { contains, WORDS } from '../../engine/formula-rows.js';
import { verifyTree } from '../../graph/verify-tree.js';
import { FragtreeError } from '../../support/errors.js';
import type { Bounds } from '../bounds/bounds.js';
import { EdgeTerms, mayFollow } from '../fragments/edge-terms.js';
import { Tally } from '../scoring/tally.js';

/** What is known so far of one root's best tree. Candidates with the same ion share it. */
export interface KnownTree {
  readonly root: number;
  readonly choices: Choices;
  /** Pairs of parent and child. */
  links: ArrayLike<number>;
  weight: number;
  /** No tree of the root weighs more. */
  bound: number;
  hasGrown: boolean;
}

/** A candidate whose own score has been computed. */
export interface Entry {
  readonly candidate: number;
  /** The score apart from the tree. */
  readonly own: number;
  readonly tree: KnownTree;
}

export function scoreOf({ own, tree }: Entry): number {
  return own + tree.weight;
}

export function boundOf({ own, tree }: Entry): number {
  return own + Math.max(tree.bound, tree.weight);
}

/** No edge, and no own score, has more addends. */
const ADDENDS = 64;
/** What the solver's `optimal` promises. */
const SOLVER_TOLERANCE = { absolute: 1e-6, relative: 1e-9 };

export class Proof {
  /** How far two sums of one score, in different orders, can lie apart. */
  readonly rounding: number;
  /** Scores and bounds that lie this close count as equal. */
  readonly tolerance: number;
  private readonly edges: EdgeTerms;
  private readonly tally: Tally;
  /** Per vertex, once it was in a tree. */
  private readonly colors: Int32Array;

  /**
   * A sum of n numbers whose sizes add up to M is off by less than n · M · ε. A score has at most ADDENDS numbers per
   * peak, each a weight times the peak's emphasis, and its own score.
   */
  constructor(private readonly bounds: Bounds) {
    const { vertices, conditions } = bounds.scene;
    const emphasis = vertices.emphasis.reduce((sum, factor) => sum + factor, 1);
    const own = bounds.early.reduce((most, score) => Math.max(most, Math.abs(score)), 0);
    const size = own + ADDENDS * emphasis * conditions.model.largestWeight;
    this.rounding = ADDENDS * (vertices.emphasis.length + 1) * size * Number.EPSILON;
    const heaviest = bounds.tree.reduce((most, bound) => Math.max(most, bound), 0) + 2 * own;
    this.tolerance = Math.max(SOLVER_TOLERANCE.absolute, SOLVER_TOLERANCE.relative * heaviest) + this.rounding;
    this.edges = new EdgeTerms(bounds.scene, vertices);
    this.tally = new Tally(conditions.model.weights);
    this.colors = new Int32Array(vertices.firstRoot);
  }

  isOptimal({ weight, bound }: KnownTree): boolean {
    return bound <= weight + this.tolerance;
  }

  /** Bounds below this rule a candidate out, even if they are too low by all that is tolerated. */
  cutoff(floor: number): number {
    return floor - 2 * this.tolerance;
  }

  /**
   * `others` bounds the score of every candidate that is not listed. The listed ones are proven to be the best, in this
   * order, if all candidates were seen, each listed tree is optimal, and no other can outscore the last.
   */
  judge(listed: readonly Entry[], others: number): boolean {
    const floor = listed.length > 0 ? scoreOf(listed[listed.length - 1]) : -Infinity;
    return this.bounds.complete && others <= floor + this.tolerance && listed.every(({ tree }) => this.isOptimal(tree));
  }

  /** Throws unless a tree is colourful, holds together, and weighs what the terms say: no kernel has a part in this. */
  verify({ root, links, weight }: KnownTree): void {
    const { scene } = this.bounds;
    const { words, peakOf, firstRoot } = scene.vertices;
    const { edges, tally, colors } = this;
    const [from, to, weights]: number[][] = [[], [], []];
    for (let at = 0; at < links.length; at += 2) {
      const [parent, child] = [links[at], links[at + 1]];
      const isLoss = mayFollow(scene, peakOf[parent], peakOf[child]) && contains(words, WORDS * parent, WORDS * child);
      from.push(parent);
      to.push(child);
      weights.push(isLoss ? edges.weigh(tally, parent, child) : Number.NaN);
    }
    for (const child of to) colors[child] = scene.colors[peakOf[child]];
    const verified = verifyTree({ colors, from, to, weights, root: firstRoot + root }, from.keys());
    if (Math.abs(verified.weight - weight) <= this.tolerance) return;
    throw new FragtreeError(
      'internal',
      `A tree weighs ${verified.weight}, and not ${weight}. Please report this spectrum.`,
    );
  }
}
