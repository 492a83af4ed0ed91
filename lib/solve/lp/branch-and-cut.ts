import type { FlowKernels, Support } from '../../engine/flow.js';
import type { Search } from '../search.js';
import { branchingVertex, decisionsAt, type Node } from './branching.js';
import type { Network } from './network.js';
import { Pricing } from './pricing.js';
import { deleteEdgesByBound, pruningLevel } from './pruning.js';
import type { LpSolution, Relaxation } from './relaxation.js';
import { roundToTree, spanningTree } from './rounding.js';
import { type Cut, type Decisions, FORBIDDEN, FORCED, FREE, type Multiplier, SafeBound } from './safe-bound.js';
import { checkStop } from './stopped.js';

const LEAST_VIOLATION = 1e-6;
/** A node is split after this many rounds in a row that bring no new edge and hardly lower its bound. */
const MOST_IDLE_ROUNDS = { root: 30, other: 3 };
/** The model is cleaned once this share of its edges is deleted. */
const DEAD_SHARE = 0.25;
/** Each solution is rounded from the vertices above each of these values. */
const ROUNDING_LEVELS = [0.01, 0.4, 0.75];

/**
 * Branch-and-cut. HiGHS only makes suggestions: its solutions are rounded to trees, and its duals go into a SafeBound.
 * A node is closed by that bound alone, or once all its vertices are decided, so no tolerance can lose a tree.
 */
export class BranchAndCut {
  private readonly root: Node = { forbidden: [], bound: Infinity };
  /** The last one is being worked on. */
  private readonly open = [this.root];
  private readonly safe: SafeBound;
  private readonly pricing: Pricing;
  private rootMultipliers: readonly Multiplier[] = [];
  /** The size of the weights that matter at the current node. */
  private magnitude = 0;

  constructor(
    private readonly kernels: FlowKernels,
    private readonly network: Network,
    private readonly relaxation: Relaxation,
    private readonly search: Search,
    private readonly isPriced: boolean,
  ) {
    this.safe = new SafeBound(network, search.stop);
    this.pricing = new Pricing(network, search.stop);
  }

  run(): void {
    const { open, search } = this;
    while (open.length > 0 && !search.isSettled()) {
      checkStop(search.stop);
      const weightBefore = search.weight;
      const node = open[open.length - 1];
      const children = this.process(node);
      if (children.length === 0) search.discard(node.bound);
      open.splice(-1, 1, ...children);
      this.reportBound();
      if (node !== this.root && search.weight > weightBefore) {
        this.safe.evaluate(this.rootMultipliers, decisionsAt(this.root, this.network));
        this.deleteEdges();
      }
      open.sort((a, b) => a.bound - b.bound);
    }
  }

  private reportBound(): void {
    this.search.tighten(this.open.reduce((largest, { bound }) => Math.max(largest, bound), -Infinity));
  }

  private isClosed(node: Node): boolean {
    return node.bound <= pruningLevel(this.search, this.magnitude);
  }

  /** Returns the node's children; none if its bound is low enough to discard it. */
  private process(node: Node): Node[] {
    const { network, relaxation, safe, search, pricing } = this;
    const decisions = decisionsAt(node, network);
    node.bound = Math.min(node.bound, safe.evaluate([], decisions));
    this.magnitude = safe.colorValue.reduce((sum, term) => sum + Math.max(0, term), 0);
    if (this.isClosed(node)) return [];

    relaxation.restrict(decisions, this.magnitude);
    if (node === this.root) relaxation.addEdges(this.isPriced ? pricing.pathEdges() : pricing.allEdges());
    else search.stats.nodes++;
    const { vertexValues } = this.cutLoop(node, decisions);
    if (this.isClosed(node)) return [];

    const forbidden = this.forbidByBound(decisions);
    const vertex = branchingVertex(network, vertexValues, decisions);
    if (vertex === undefined) {
      const isForced = decisions.map((decision) => Number(decision === FORCED));
      search.offer(spanningTree(network, isForced));
      node.bound = -Infinity;
      return [];
    }
    const { bound } = node;
    return [
      { parent: node, forbidden: [...forbidden, vertex], bound },
      { parent: node, forbidden, forced: vertex, bound },
    ];
  }

  /** Solves, adds edges and cuts, and solves again, until the node is closed or nothing is left to add. */
  private cutLoop(node: Node, decisions: Decisions): LpSolution {
    const { network, relaxation, safe, search } = this;
    const isRoot = node === this.root;
    for (let idleRounds = 0; ; ) {
      const solution = relaxation.solve();
      search.stats.rounds++;
      const bound = safe.evaluate(solution.multipliers, decisions);
      const hasFallen = bound < node.bound - 1e-7 * Math.abs(bound);
      if (isRoot && bound <= node.bound) this.rootMultipliers = solution.multipliers;
      node.bound = Math.min(node.bound, bound);
      if (isRoot) search.stats.lpBound = Math.max(node.bound, search.weight);
      this.reportBound();
      for (const least of ROUNDING_LEVELS)
        search.offer(roundToTree(network, solution.vertexValues, least, search.stop));
      if (this.isClosed(node)) return solution;

      const edges = this.isPriced ? this.pricing.promisingEdges(safe) : [];
      idleRounds = hasFallen || edges.length > 0 ? 0 : idleRounds + 1;
      const cuts = idleRounds < MOST_IDLE_ROUNDS[isRoot ? 'root' : 'other'] ? this.separate(solution.support) : [];
      if (isRoot) this.deleteEdges();
      if (edges.length + cuts.length === 0) return solution;
      relaxation.addEdges(edges);
      relaxation.addCuts(cuts);
      search.stats.cuts += cuts.length;
    }
  }

  private separate(support: Support): Cut[] {
    const { first, members } = this.kernels.separateCuts(support, LEAST_VIOLATION, this.search.stop);
    const cuts: Cut[] = [];
    for (let color = 0; color < support.colorCount; color++) {
      if (first[color] < first[color + 1]) cuts.push({ color, members: members.slice(first[color], first[color + 1]) });
    }
    return cuts;
  }

  /** The bound must just have been evaluated for the root. */
  private deleteEdges(): void {
    const { network, relaxation, search } = this;
    const deleted = deleteEdgesByBound(network, this.safe, search);
    search.stats.edgesRemoved += deleted;
    if (deleted === 0) return;
    const survivors = this.pricing.survivors();
    if (survivors.size > (1 - DEAD_SHARE) * relaxation.edges.length) return;
    relaxation.removeEdges(({ inputEdge }) => survivors.has(inputEdge));
  }

  /** Forbids, and returns, the free vertices that the last bound rules out below the current node. */
  private forbidByBound(decisions: Decisions): number[] {
    const { network, safe, search } = this;
    const cutoff = search.cutoff();
    const forbidden: number[] = [];
    for (let vertex = 1; vertex < decisions.length; vertex++) {
      const bound = safe.boundWith(network.color[vertex], safe.vertexValue[vertex]);
      if (decisions[vertex] !== FREE || bound > cutoff) continue;
      search.discard(bound);
      decisions[vertex] = FORBIDDEN;
      forbidden.push(vertex);
    }
    return forbidden;
  }
}
