import type { Instance } from '../engine/instance.js';
import type { Graph } from '../graph/graph.js';
import { accurateSum } from '../support/accurate-sum.js';
import type { Stop } from '../support/stop.js';
import type { SolveOptions } from './options.js';
import type { SolveStats, SolveStatus } from './result.js';

/**
 * How much heavier than `weight` a tree may be and still be ignored: half of what `optimal` promises, and less where
 * the graph's `scale` is small, so that tiny weights are solved as exactly as ordinary ones.
 */
function tolerance(weight: number, scale: number): number {
  return Math.max(Math.min(5e-7, 1e-8 * Math.max(weight, scale)), 5e-10 * weight);
}

/** The size of the weights, from a sample: it only chooses among tolerances that all keep the promise. */
function scaleOf(weights: Float64Array): number {
  let largest = 0;
  for (let edge = 0; edge < weights.length; edge += 1 + (weights.length >> 8)) {
    largest = Math.max(largest, Math.abs(weights[edge]));
  }
  return largest;
}

/** How far below the next whole number the cutoff stays, where all weights are whole. */
const WHOLE_MARGIN = 2 ** -10;

function areWhole(weights: Float64Array): boolean {
  for (let edge = 0; edge < weights.length; edge++) if (!Number.isInteger(weights[edge])) return false;
  return true;
}

/**
 * What the stages of one solve share: the best tree, the bound, and the statistics.
 *
 * A stage may throw away any edge or branch whose trees weigh at most `cutoff()`, provided that it reports their bound
 * to `discard`. Every tree is then either discarded or still open, and the larger of the two bounds holds for all.
 * Where all weights are whole numbers, so is every tree's, and bounds are rounded down.
 */
export class Search {
  readonly stats: SolveStats = {
    stages: [],
    edgesRemoved: 0,
    iterations: 0,
    rounds: 0,
    cuts: 0,
    nodes: 0,
    skipped: [],
  };
  /** The best tree so far, as edge numbers of the input graph. */
  tree: Int32Array = new Int32Array(0);
  weight = 0;

  private openBound = Infinity;
  private readonly scale: number;
  private readonly isWhole: boolean;
  private discardedBound = 0;
  private reported = { weight: 0, upperBound: Infinity };
  private readonly startTime = performance.now();
  private stageStart = this.startTime;

  constructor(
    private readonly graph: Graph,
    private readonly options: SolveOptions,
    readonly stop: Stop,
    private readonly whole?: { readonly search: Search; readonly boundOfOthers: number },
  ) {
    if (whole !== undefined) this.stats = whole.search.stats;
    this.scale = scaleOf(graph.weights);
    this.isWhole = areWhole(graph.weights);
  }

  /** Read afresh each time: a batch gives its last graphs more. */
  get threads(): number {
    return this.options.threads ?? 1;
  }

  get upperBound(): number {
    return Math.max(this.weight, this.openBound, this.discardedBound);
  }

  /** Only trees heavier than this are still of interest. It never falls. */
  cutoff(): number {
    const { gap = 0, minWeight = -Infinity } = this.options;
    const justBelowMinWeight = Math.min(minWeight, Number.MAX_VALUE) * (1 - 1e-12);
    const ignored = Math.max(tolerance(this.weight, this.scale), gap * this.weight);
    const cutoff = Math.max(this.weight + ignored, justBelowMinWeight);
    const belowNextWhole = Math.floor(cutoff) + (1 - WHOLE_MARGIN);
    return this.isWhole && Math.floor(belowNextWhole) <= cutoff ? Math.max(cutoff, belowNextWhole) : cutoff;
  }

  /** Keeps a colourful tree, given as edge numbers of the input graph, if it is the heaviest so far. */
  offer(tree: ArrayLike<number>): boolean {
    const weights: number[] = [];
    for (let index = 0; index < tree.length; index++) weights.push(this.graph.weights[tree[index]]);
    const weight = accurateSum(weights);
    if (!(weight > this.weight)) return false;
    this.tree = new Int32Array(tree);
    this.weight = weight;
    this.whole?.search.offer(tree);
    this.report();
    return true;
  }

  /** Records that trees weighing at most `bound` were thrown away. */
  discard(bound: number): void {
    if (bound > this.discardedBound) this.discardedBound = this.rounded(bound);
    this.whole?.search.discard(bound);
  }

  /** Records that no tree weighs more than `bound`, apart from the discarded ones. −∞ says that none is left. */
  tighten(bound: number): void {
    if (!(bound < this.openBound)) return;
    this.openBound = this.rounded(bound);
    this.whole?.search.tighten(Math.max(bound, this.whole.boundOfOthers));
    this.report();
  }

  isSettled(): boolean {
    return this.openBound <= this.cutoff();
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
    const part = new Search(this.graph, options, this.stop, { search: this, boundOfOthers });
    part.offer(this.tree);
    part.tighten(Math.min(bound, this.openBound));
    return part;
  }

  /** Books the time since the previous stage ended. */
  endStage(name: string, instance: Pick<Instance, 'edgeCount'>): void {
    const now = performance.now();
    const { weight, upperBound } = this;
    const seconds = (now - this.stageStart) / 1000;
    this.stats.stages.push({ name, seconds, edgesLeft: instance.edgeCount(), weight, upperBound });
    this.stageStart = now;
  }

  /** Follows from the tree and the bound alone, so that no stage can claim more than it has proven. */
  status(): SolveStatus {
    const { weight, upperBound } = this;
    const { method, gap = 0, minWeight = -Infinity } = this.options;
    if (upperBound < minWeight) return 'below-min-weight';
    if (method === 'heuristic') return 'heuristic';
    if (upperBound <= weight + Math.max(1e-6, 1e-9 * weight) && this.isSettled()) return 'optimal';
    return gap > 0 && this.isSettled() ? 'within-gap' : 'time-limit';
  }

  private rounded(bound: number): number {
    return this.isWhole ? Math.floor(bound) : bound;
  }

  private report(): void {
    const { weight, upperBound } = this;
    if (weight <= this.reported.weight && upperBound >= this.reported.upperBound) return;
    this.reported = { weight, upperBound };
    this.options.onProgress?.({ weight, upperBound, seconds: (performance.now() - this.startTime) / 1000 });
  }
}
