// The twin of native/chemistry/narrowing.cpp.
import type { Narrowed, Subgraph } from '../../chemistry-kernels.js';
import type { Poll } from '../poll.js';
import { ascend, type Edge, type EdgeList, type EdgeTree, regrow } from './edge-list.js';
import type { EdgeScorer } from './edge-scorer.js';
import { Members } from './members.js';
import type { PeakColors } from './peak-colors.js';
import { SubgraphBuilder } from './subgraph.js';

const ROUNDING_MARGIN = 1e-9;
const SHARES = [1, 0.5, 1];

/** One root with its fragments. */
export interface RootGraph {
  readonly scorer: EdgeScorer;
  readonly colors: PeakColors;
  readonly members: Members;
  readonly root: number;
  /** Per member, the score of its edge from the root. */
  readonly direct: Float64Array;
  /** Per peak: its emphasis; and at least 0 and the score of any edge into it. */
  readonly emphasis: Float64Array;
  readonly bestEdges: Float64Array;
}

class Narrowing {
  private readonly top: number;
  private bound = 0;
  private readonly best: Float64Array;
  private readonly list: EdgeList;
  private tree: EdgeTree = { edges: [], weight: 0 };

  constructor(
    private readonly input: RootGraph,
    private readonly floor: number,
    private readonly poll: Poll,
  ) {
    this.top = input.members.size;
    this.best = input.bestEdges.map((_, peak) => input.colors.largest(peak, input.emphasis, input.bestEdges));
    for (const [first] of input.colors.groups) this.bound += this.best[first];
    this.list = { into: Array.from(this.best, () => []), peakOf: new Int32Array(this.top + 1).fill(this.best.length) };
  }

  run(mostEdges: number): Narrowed {
    this.growGreedily();
    const complete = this.isClosed() || this.collectEdges(mostEdges);
    if (complete && !this.isClosed() && this.input.colors.areDistinct()) this.tighten();
    const graph = complete && !this.isClosed() ? this.writeGraph() : undefined;
    const tree = new Int32Array(this.tree.edges.flatMap(({ from, to }) => [this.vertexAt(from), this.vertexAt(to)]));
    return { bound: this.bound, tree, weight: this.tree.weight, complete, ...(graph && { graph }) };
  }

  private vertexAt(place: number): number {
    return place === this.top ? this.input.root : this.input.members.vertices[place];
  }

  private least(): number {
    return Math.max(this.floor, this.tree.weight) - ROUNDING_MARGIN;
  }

  private room(): number {
    return this.bound - this.least();
  }

  private isClosed(): boolean {
    return this.room() < 0 || this.bound <= this.tree.weight + ROUNDING_MARGIN;
  }

  private scoreToBeat(peak: number, taken: Members): number {
    const { colors, emphasis, bestEdges } = this.input;
    let most = 0;
    for (const other of colors.groupOf[peak]) {
      if (other < peak) most = Math.max(most, (emphasis[other] * bestEdges[other]) / emphasis[peak]);
      if (other > peak && taken.first[other] < taken.first[other + 1]) return Infinity;
    }
    return most;
  }

  private growGreedily(): void {
    const { scorer, members, direct, emphasis } = this.input;
    const taken = new Members(scorer, scorer.peaks);
    taken.first.fill(scorer.peaks);
    const places = new Int32Array(scorer.peaks);
    for (let peak = scorer.peaks - 1; peak >= 0 && !this.poll.reachedAfter(this.top); peak--) {
      const spare = taken.first[peak + 1] - 1;
      let best: Edge = { from: -1, to: -1, weight: this.scoreToBeat(peak, taken) };
      for (let to = members.first[peak]; to < members.first[peak + 1]; to++) {
        if (direct[to] > best.weight) best = { from: this.top, to, weight: direct[to] };
        taken.vertices[spare] = members.vertices[to];
        taken.forEachEdgeInto(spare, best.weight, (above, weight) => {
          best = { from: places[above], to, weight };
          return weight;
        });
      }
      taken.first[peak] = best.to < 0 ? spare + 1 : spare;
      if (best.to < 0) continue;
      places[spare] = best.to;
      taken.vertices[spare] = members.vertices[best.to];
      const weight = best.weight * emphasis[peak];
      this.tree.edges.push({ from: best.from, to: best.to, weight });
      this.tree.weight += weight;
    }
  }

  private settle(peak: number, edges: readonly Edge[], regrets: Float64Array): Edge[] {
    const regretOf = ({ from, weight }: Edge): number => regrets[from] + (this.best[peak] - weight);
    let best = this.input.colors.groupOf[peak].length === 1 ? 0 : this.best[peak];
    for (const edge of edges) if (regretOf(edge) <= this.room()) best = Math.max(best, edge.weight);
    this.bound -= this.best[peak] - best;
    this.best[peak] = best;
    const kept = edges.filter((edge) => edge.weight <= best && regretOf(edge) <= this.room());
    for (const edge of kept) regrets[edge.to] = Math.min(regrets[edge.to], regretOf(edge));
    return kept;
  }

  private collectEdges(mostEdges: number): boolean {
    if (mostEdges === 0) return false;
    const { top, list } = this;
    const { scorer, members, direct, emphasis } = this.input;
    const regrets = new Float64Array(top + 1).fill(Infinity, 0, top);
    const reached = new Members(scorer, top + 1);
    reached.first.fill(top + 1);
    const places = new Int32Array(top + 1);
    for (let peak = emphasis.length - 1, earlier = 0; peak >= 0; earlier += list.into[peak--].length) {
      const edges: Edge[] = [];
      let spare = reached.first[peak + 1] - 1;
      for (let to = members.first[peak]; to < members.first[peak + 1] && this.room() >= 0; to++) {
        list.peakOf[to] = peak;
        edges.push({ from: top, to, weight: emphasis[peak] * direct[to] });
        const floor = Math.max(direct[to], (this.best[peak] - this.room()) / emphasis[peak]);
        reached.vertices[spare] = members.vertices[to];
        reached.forEachEdgeInto(spare, floor, (above, score) => {
          edges.push({ from: places[above], to, weight: emphasis[peak] * score });
          return floor;
        });
        if (earlier + edges.length > mostEdges || this.poll.reachedAfter(top)) return false;
      }
      list.into[peak] = this.settle(peak, edges, regrets);
      for (let place = members.first[peak]; place < members.first[peak + 1]; place++) {
        if (regrets[place] === Infinity) continue;
        places[spare] = place;
        reached.vertices[spare--] = members.vertices[place];
      }
      reached.first[peak] = spare + 1;
    }
    return true;
  }

  private tighten(): void {
    const { list } = this;
    let latest = this.tree;
    const tryAnother = (): void => {
      latest = regrow(list, latest);
      if (latest.weight > this.tree.weight + ROUNDING_MARGIN) this.tree = latest;
    };
    tryAnother();
    for (const share of SHARES) {
      if (this.isClosed() || this.poll.reachedAfter(list.into.reduce((sum, { length }) => sum + length, 0))) return;
      tryAnother();
      this.bound = Math.min(this.bound, ascend(list, share, this.least()));
    }
  }

  private writeGraph(): Subgraph | undefined {
    const graph = new SubgraphBuilder();
    const numberOf = new Int32Array(this.top + 1).fill(-1);
    numberOf[this.top] = graph.vertices.push(this.input.root) - 1;
    for (const { from, to, weight } of this.list.into.toReversed().flat()) {
      if (numberOf[to] < 0) numberOf[to] = graph.vertices.push(this.vertexAt(to)) - 1;
      graph.addEdge(numberOf[from], numberOf[to], weight);
    }
    return graph.from.length > 0 ? graph.build() : undefined;
  }
}

export function narrowGraph(input: RootGraph, floor: number, mostEdges: number, poll: Poll): Narrowed {
  return new Narrowing(input, floor, poll).run(mostEdges);
}
