// The twin of native/chemistry/scored_graph.cpp.
import type { Stop } from '../../../support/stop.js';
import {
  DIFFERENCES,
  FIRST_CHOICE,
  type GraphInput,
  type Narrowed,
  type ScoredGraph,
  SLOTS,
  type Subgraph,
  TREE_BOUND,
} from '../../chemistry-kernels.js';
import { Poll } from '../poll.js';
import { EdgeScorer } from './edge-scorer.js';
import { elementSet, toWords, WORDS } from './formula.js';
import { type EdgeVisitor, Members } from './members.js';
import { narrowGraph } from './narrowing.js';
import { SubformulaIndex } from './subformula-index.js';
import { SubgraphBuilder } from './subgraph.js';

const raise: EdgeVisitor = (_, score) => score;

export class TsScoredGraph implements ScoredGraph {
  private readonly scorer: EdgeScorer;
  private readonly index: SubformulaIndex;
  private readonly found: Int32Array;
  private readonly hopes: number[];

  /** These belong to the root that was glanced at last. */
  private glanced = -1;
  private readonly members: Members;
  private readonly seen: Float64Array;
  private readonly reached: Float64Array;
  private readonly hoped: Float64Array;

  constructor(private readonly input: GraphInput) {
    this.scorer = new EdgeScorer(input);
    const { peaks, fragmentCount, pairsInto } = this.scorer;
    this.index = new SubformulaIndex(input.formulas, fragmentCount);
    this.found = new Int32Array(fragmentCount);
    this.hopes = pairsInto.map((pairs) => pairs[0]?.hope ?? -Infinity);
    this.members = new Members(this.scorer, fragmentCount);
    this.seen = new Float64Array(FIRST_CHOICE + 2 * peaks);
    this.reached = new Float64Array(peaks);
    this.hoped = new Float64Array(peaks);
  }

  screen(formulas: Uint8Array, stop: Stop): Float64Array {
    const { scorer, found } = this;
    const { gains, intensities, scores } = this.input;
    const poll = new Poll(stop);
    const words = toWords(formulas);
    const best = new Float64Array(scorer.peaks);
    const result: number[] = [];
    for (let row = 0; row < formulas.length / SLOTS; row++) {
      const count = this.index.find(formulas, row, found);
      best.fill(-Infinity);
      for (let place = 0; place < count; place++) {
        const peak = scorer.peakOf[found[place]];
        best[peak] = Math.max(best[peak], scores[found[place]]);
      }
      const elements = elementSet(words, row * WORDS);
      let [bound, value, explained, intensity] = [0, 0, 0, 0];
      for (let peak = 0; peak < scorer.peaks; peak++) {
        if (best[peak] === -Infinity) continue;
        const edge = best[peak] + Math.max(this.hopes[peak], scorer.pairsFromRoots[peak].hope);
        bound += gains[peak] * (Math.max(edge, 0) + scorer.differenceHope(elements, peak));
        value += gains[peak] * Math.max(best[peak], 0);
        explained++;
        intensity += intensities[peak];
      }
      result.push(bound, value, explained, intensity);
      if (poll.reachedAfter(count + (scorer.fragmentCount >> 6))) break;
    }
    return new Float64Array(result);
  }

  glance(root: number, into: Float64Array): void {
    this.glanceAt(root);
    into.set(this.seen);
  }

  refine(root: number, floor: number, stop: Stop): number {
    const { members, reached, hoped } = this;
    const { gains } = this.input;
    const poll = new Poll(stop);
    this.glanceAt(root);
    let bound = 0;
    for (let peak = 0; peak < gains.length; peak++) bound += gains[peak] * hoped[peak];
    for (let peak = gains.length - 1; peak >= 0 && bound >= floor; peak--) {
      if (hoped[peak] <= reached[peak]) continue;
      if (poll.reachedAfter(members.size)) break;
      let best = reached[peak];
      for (let place = members.first[peak]; place < members.first[peak + 1]; place++) {
        best = members.forEachEdgeInto(place, best, raise);
      }
      bound -= gains[peak] * (hoped[peak] - best);
      reached[peak] = hoped[peak] = best;
    }
    return bound;
  }

  narrow(number: number, floor: number, mostEdges: number, stop: Stop): Narrowed {
    const { scorer, members, hoped: hopes } = this;
    this.refine(number, -Infinity, stop);
    const root = scorer.fragmentCount + number;
    const direct = new Float64Array(members.size).map((_, place) => scorer.edgeFromRoot(root, members.vertices[place]));
    return narrowGraph(
      { scorer, members, root, direct, gains: this.input.gains, hopes },
      floor,
      mostEdges,
      new Poll(stop),
    );
  }

  extract(roots: Int32Array, mostEdges: number, stop: Stop): Subgraph | undefined {
    const { scorer, found } = this;
    const { gains, formulas } = this.input;
    const poll = new Poll(stop);
    const graph = new SubgraphBuilder();
    for (const root of roots) graph.vertices.push(scorer.fragmentCount + root);
    const worstRootEdge = graph.vertices.map(() => Infinity);
    const placeOf = new Int32Array(scorer.fragmentCount).fill(-1);
    const isOver = (): boolean => graph.from.length > mostEdges || poll.reachedAfter(graph.vertices.length);

    for (let place = 0; place < roots.length; place++) {
      const top = graph.vertices[place];
      for (const member of found.subarray(0, this.index.find(formulas, top, found))) {
        if (placeOf[member] < 0) {
          placeOf[member] = graph.vertices.push(member) - 1;
          worstRootEdge.push(Infinity);
        }
        const score = scorer.edgeFromRoot(top, member);
        worstRootEdge[placeOf[member]] = Math.min(worstRootEdge[placeOf[member]], score);
        graph.addEdge(place, placeOf[member], gains[scorer.peakOf[member]] * score);
      }
      if (isOver()) return undefined;
    }

    const members = new Members(scorer, graph.vertices.length - roots.length);
    members.vertices.set(graph.vertices.slice(roots.length));
    members.group(members.vertices.sort().length);
    for (const [place, member] of members.vertices.entries()) {
      const floor = worstRootEdge[placeOf[member]];
      members.forEachEdgeInto(place, floor, (parent, score) => {
        graph.addEdge(placeOf[members.vertices[parent]], placeOf[member], gains[scorer.peakOf[member]] * score);
        return floor;
      });
      if (isOver()) return undefined;
    }
    return graph.build();
  }

  dispose(): void {}

  private glanceAt(root: number): void {
    if (this.glanced === root) return;
    this.glanced = root;
    const { scorer, members, seen, reached, hoped } = this;
    const { gains, formulas } = this.input;
    const top = scorer.fragmentCount + root;
    members.group(this.index.find(formulas, top, members.vertices));
    seen[TREE_BOUND] = seen[DIFFERENCES] = 0;
    for (let peak = 0; peak < scorer.peaks; peak++) {
      let best = -Infinity;
      let direct = -Infinity;
      let difference = 0;
      let choice = -1;
      reached[peak] = 0;
      for (let place = members.first[peak]; place < members.first[peak + 1]; place++) {
        const member = members.vertices[place];
        const score = scorer.edge(top, member, scorer.pairsFromRoots[peak]);
        const lacking = scorer.lastDifference();
        if (score + lacking > direct + difference) {
          choice = member;
          direct = score;
          difference = lacking;
        }
        reached[peak] = Math.max(reached[peak], score);
        best = Math.max(best, scorer.scores[member]);
      }
      seen[FIRST_CHOICE + peak] = choice;
      seen[FIRST_CHOICE + scorer.peaks + peak] = direct;
      hoped[peak] = Math.max(reached[peak], best + this.hopes[peak]);
      seen[TREE_BOUND] += gains[peak] * hoped[peak];
      seen[DIFFERENCES] += gains[peak] * difference;
    }
  }
}
