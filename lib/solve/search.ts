import type { Instance } from '../engine/instance.js';
import type { Graph } from '../graph/graph.js';
import { accurateSum } from '../support/accurate-sum.js';
import type { Stop } from '../support/stop.js';
import type { SolveOptions } from './options.js';
import { isProven, justBelow, Precision } from './precision.js';
import { Recombiner } from './recombine.js';
import { emptyStats, type SolveStats, type SolveStatus } from './result.js';

/**
 * What a stage sees of the search that it works for. It may throw away any edge or branch whose trees weigh at most
 * `cutoff()`, provided that it reports their bound to `discard`. Every tree is then either discarded or still open, and
 * the larger of the two bounds holds for all.
 */
export interface Ledger {
  readonly stats: SolveStats;
  readonly stop: Stop;
  /** Only trees heavier than this are still of interest. */
  cutoff(): number;
  /** Takes a colourful tree, as edge numbers of the input graph, and returns whether it is worth keeping. */
  offer(tree: ArrayLike<number>): boolean;
  /** Records that trees weighing at most `bound` were thrown away. */
  discard(bound: number): void;
  /** Records that no tree weighs more than `bound`, apart from the discarded ones. −∞ says that none is left. */
  tighten(bound: number): void;
}

/** The last `count` edges of a graph are no part of the caller's: they reward the required vertices (constraints.ts). */
export interface Prizes {
  readonly count: number;
  /** A power of two, so that their total is exact. */
  readonly each: number;
  /** No tree that wins them all is this light without them. */
  readonly floor: number;
}

/** A shorter search finds its tree without it. */
const SWEEPS_BEFORE_RECOMBINING = 100;
const NO_PRIZES: Prizes = { count: 0, each: 0, floor: -Infinity };

/**
 * What the stages of one solve share: the best tree, the bound, and the statistics. Stages count the prizes in all
 * weights and bounds. The `net` ones are less the total of all prizes, and tolerances and the status go by those.
 */
export class Search implements Ledger {
  readonly stats = emptyStats();
  /** The best tree so far, as edge numbers of the input graph. */
  tree: Int32Array = new Int32Array(0);
  netWeight: number;
  winsAllPrizes: boolean;

  private readonly precision: Precision;
  private readonly allPrizes: number;
  private recombiner: Recombiner | undefined;
  // Both net.
  private openBound = Infinity;
  private discardedBound = -Infinity;
  private reported: { weight: number; upperBound: number };
  private readonly startTime = performance.now();
  private stageStart = this.startTime;

  constructor(
    private readonly graph: Graph,
    private readonly options: SolveOptions,
    readonly stop: Stop,
    private readonly prizes = NO_PRIZES,
    private readonly whole?: { readonly search: Search; readonly boundOfOthers: number },
  ) {
    if (whole !== undefined) this.stats = whole.search.stats;
    this.precision = new Precision(graph.weights);
    this.allPrizes = prizes.count * prizes.each;
    this.netWeight = 0 - this.allPrizes;
    this.winsAllPrizes = prizes.count === 0;
    this.reported = { weight: this.netWeight, upperBound: Infinity };
  }

  /** Read afresh each time: a batch gives its last graphs more. */
  get threads(): number {
    return this.options.threads ?? 1;
  }

  get weight(): number {
    return this.withPrizes(this.netWeight, -1);
  }

  get upperBound(): number {
    return this.withPrizes(this.netBound, 1);
  }

  get netBound(): number {
    return Math.max(this.netWeight, this.openBound, this.discardedBound);
  }

  cutoff(): number {
    return this.withPrizes(this.netCutoff(), -1);
  }

  /** Keeps the tree, with any parts of the best so far that are better, if that is the heaviest. */
  offer(given: ArrayLike<number>): boolean {
    let tree = given;
    if (this.stats.iterations > SWEEPS_BEFORE_RECOMBINING && given.length > 0) {
      this.recombiner ??= new Recombiner(this.graph);
      tree = this.recombiner.combine(this.tree, given);
    }
    const { weights } = this.graph;
    const { count, each } = this.prizes;
    const terms: number[] = [];
    for (let index = 0; index < tree.length; index++) {
      if (tree[index] < weights.length - count) terms.push(weights[tree[index]]);
    }
    const missed = count - (tree.length - terms.length);
    if (missed > 0) terms.push(-missed * each);
    const weight = accurateSum(terms);
    if (!(weight > this.netWeight)) return false;
    this.tree = new Int32Array(tree);
    this.netWeight = weight;
    this.winsAllPrizes = missed === 0;
    this.whole?.search.offer(tree);
    this.report();
    return true;
  }

  discard(bound: number): void {
    this.discardedBound = Math.max(this.discardedBound, this.precision.rounded(bound - this.allPrizes));
    this.whole?.search.discard(bound);
  }

  tighten(bound: number): void {
    if (!(bound - this.allPrizes < this.openBound)) return;
    this.openBound = this.precision.rounded(bound - this.allPrizes);
    this.whole?.search.tighten(Math.max(bound, this.whole.boundOfOthers));
    this.report();
  }

  isSettled(): boolean {
    return this.openBound <= this.netCutoff();
  }

  shouldStop(): boolean {
    return this.isSettled() || this.stop.reached();
  }

  /**
   * A search of its own for some of the open trees, which weigh at most `bound`. It passes on all that it finds and
   * discards, and its bound as far as the other open trees allow.
   */
  part(bound: number, boundOfOthers: number): Search {
    const options = { ...this.options, onProgress: undefined };
    const part = new Search(this.graph, options, this.stop, this.prizes, { search: this, boundOfOthers });
    part.offer(this.tree);
    part.tighten(Math.min(bound, this.withPrizes(this.openBound, 1)));
    return part;
  }

  /** Records that the trees of a settled part are thrown away. */
  discardPart(part: Search): void {
    this.discardedBound = Math.max(this.discardedBound, part.netBound);
  }

  /** Books the time since the previous stage ended. */
  endStage(name: string, instance: Pick<Instance, 'edgeCount'>): void {
    const now = performance.now();
    const { netWeight: weight, netBound: upperBound } = this;
    const seconds = (now - this.stageStart) / 1000;
    this.stats.stages.push({ name, seconds, edgesLeft: instance.edgeCount(), weight, upperBound });
    this.stageStart = now;
  }

  /** Follows from the tree and the bound alone, so that no stage can claim more than it has proven. */
  status(): SolveStatus {
    const { netWeight, netBound } = this;
    const { method, gap = 0, minWeight = -Infinity } = this.options;
    if (netBound < minWeight) return 'below-min-weight';
    if (method === 'heuristic') return 'heuristic';
    if (isProven(netWeight, netBound) && this.isSettled()) return 'optimal';
    return gap > 0 && this.isSettled() ? 'within-gap' : 'time-limit';
  }

  private netCutoff(): number {
    const { gap = 0, minWeight = -Infinity } = this.options;
    const least = Math.max(justBelow(minWeight), this.prizes.floor);
    return this.precision.cutoff(this.netWeight, this.winsAllPrizes ? gap : 0, least);
  }

  /** Rounded down for the `direction` −1, and up for 1. */
  private withPrizes(net: number, direction: number): number {
    const sum = net + this.allPrizes;
    return direction * (sum - this.allPrizes - net) < 0 ? sum + direction * Number.EPSILON * Math.abs(sum) : sum;
  }

  private report(): void {
    const { netWeight: weight, netBound: upperBound } = this;
    if (weight <= this.reported.weight && upperBound >= this.reported.upperBound) return;
    this.reported = { weight, upperBound };
    this.options.onProgress?.({ weight, upperBound, seconds: (performance.now() - this.startTime) / 1000 });
  }
}
