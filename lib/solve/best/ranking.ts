import { LimitError } from '../../support/errors.js';
import type { Stop } from '../../support/stop.js';
import type { BestTreesOptions } from '../options.js';
import { isProven, justBelow, Precision } from '../precision.js';
import type { SolveStats, SolveStatus } from '../result.js';
import type { Ledger } from '../search.js';
import { leastWeight } from '../simple-bound.js';
import type { Spanned, Spanner } from './spanner.js';

/** In all trees of one result. */
const MOST_EDGES = 5_000_000;

/** The heaviest trees so far, one for each set of vertices, and a bound on all others. */
export class Ranking implements Ledger {
  /** Heaviest first; among ties, the first found. */
  readonly trees: Spanned[] = [];
  private readonly known = new Set<string>();
  private readonly precision: Precision;
  /** No tree is lighter. */
  private readonly lightest: number;
  private edges = 0;
  private openBound = Infinity;
  private discardedBound = -Infinity;

  constructor(
    readonly spanner: Spanner,
    readonly required: readonly number[],
    private readonly options: BestTreesOptions,
    readonly stop: Stop,
    readonly stats: SolveStats,
  ) {
    this.precision = new Precision(spanner.graph.weights);
    this.lightest = leastWeight(spanner.graph);
  }

  /** Holds for every tree on other vertices than those of `trees`. */
  get upperBound(): number {
    const bound = Math.max(this.openBound, this.discardedBound);
    return bound < this.lightest ? -Infinity : bound;
  }

  cutoff(): number {
    const { gap = 0, minWeight = -Infinity } = this.options;
    const least = justBelow(Math.max(minWeight, this.lightest));
    const last = this.last();
    return last === undefined ? least : this.precision.cutoff(last.weight, gap, least);
  }

  offer(tree: ArrayLike<number>): boolean {
    return this.wants(this.spanner.weigh(tree)) && this.offerSet(this.spanner.verticesOf(tree));
  }

  /** Ranks or discards the trees on these ascending vertices, which differ in colour. Returns whether it is ranked anew. */
  offerSet(vertices: Int32Array): boolean {
    const key = vertices.join();
    if (this.known.has(key) || !this.required.every((vertex) => vertices.includes(vertex))) return false;
    const tree = this.spanner.span(vertices);
    if (tree === undefined) return false;
    if (!this.wants(tree.weight)) {
      this.discard(tree.weight);
      return false;
    }
    if (this.last() !== undefined) this.dropLast();
    this.trees.splice(this.placeFor(tree.weight), 0, tree);
    this.known.add(key);
    this.edges += vertices.length;
    if (this.edges > MOST_EDGES) throw new LimitError(`The trees have over ${MOST_EDGES} edges in all: lower count`);
    return true;
  }

  wants(weight: number): boolean {
    return weight > (this.last()?.weight ?? -Infinity) && weight >= (this.options.minWeight ?? -Infinity);
  }

  discard(bound: number): void {
    this.discardedBound = Math.max(this.discardedBound, this.precision.rounded(bound));
  }

  tighten(bound: number): void {
    if (bound < this.openBound) this.openBound = this.precision.rounded(bound);
  }

  isSettled(): boolean {
    return this.openBound <= this.cutoff();
  }

  /** Follows from the trees and the bound alone. */
  status(): SolveStatus {
    const { upperBound } = this;
    const { gap = 0, minWeight = -Infinity } = this.options;
    const last = this.last();
    if (!this.isSettled()) return 'time-limit';
    if (this.trees.length === 0) return upperBound === -Infinity ? 'infeasible' : 'below-min-weight';
    if (upperBound === -Infinity || upperBound < minWeight) return 'optimal';
    if (last !== undefined && isProven(last.weight, upperBound)) return 'optimal';
    return gap > 0 ? 'within-gap' : 'time-limit';
  }

  /** The tree to beat, once there are enough. */
  private last(): Spanned | undefined {
    return this.trees[this.options.count - 1];
  }

  private dropLast(): void {
    const { vertices, weight } = this.trees.pop() as Spanned;
    this.known.delete(vertices.join());
    this.edges -= vertices.length;
    this.discard(weight);
  }

  private placeFor(weight: number): number {
    let [low, high] = [0, this.trees.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.trees[middle].weight >= weight) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
