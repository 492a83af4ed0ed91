// The twin of native/chemistry/scored_graph.cpp.
import type { Stop } from '../../../support/stop.js';
import {
  type Choices,
  type GraphInput,
  type Narrowed,
  type ScoredGraph,
  SLOTS,
  type Subgraph,
} from '../../chemistry-kernels.js';
import { elementSet, toWords, WORDS } from '../../formula-rows.js';
import { Poll } from '../poll.js';
import { EdgeScorer } from './edge-scorer.js';
import { type EdgeVisitor, Members } from './members.js';
import { narrowGraph } from './narrowing.js';
import { PeakColors } from './peak-colors.js';
import { SubformulaIndex } from './subformula-index.js';
import { SubgraphBuilder } from './subgraph.js';

const raise: EdgeVisitor = (_, score) => score;

export class TsScoredGraph implements ScoredGraph {
  private readonly scorer: EdgeScorer;
  private readonly colors: PeakColors;
  private readonly index: SubformulaIndex;
  private readonly found: Int32Array;
  private readonly lossBounds: number[];
  private readonly refined = new Map<number, Float64Array>();

  /** These belong to the root that was looked at last. */
  private selected = -1;
  private readonly members: Members;
  private readonly bestEdges: Float64Array;
  private open = 0;
  private readonly leaders: Int32Array;
  private choices: Omit<Choices, 'treeBound'> | undefined;
  private readonly direct: Float64Array;

  constructor(private readonly input: GraphInput) {
    this.scorer = new EdgeScorer(input);
    const { peaks, fragmentCount, pairsInto, pairsFromRoots } = this.scorer;
    this.colors = new PeakColors(input.colors);
    this.index = new SubformulaIndex(input.formulas, fragmentCount);
    this.found = new Int32Array(fragmentCount);
    this.lossBounds = pairsInto.map((pairs, peak) =>
      Math.max(pairs[0]?.bound ?? -Infinity, pairsFromRoots[peak].bound),
    );
    this.members = new Members(this.scorer, fragmentCount);
    this.direct = new Float64Array(fragmentCount);
    this.leaders = new Int32Array(peaks);
    this.bestEdges = new Float64Array(peaks);
  }

  screen(formulas: Uint8Array, stop: Stop): Float64Array {
    const { scorer, found } = this;
    const { emphasis, intensities, scores } = this.input;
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
      let [bound, differences, value, explained, intensity] = [0, 0, 0, 0, 0];
      for (const group of this.colors.groups) {
        let mostBound = 0;
        let mostDifference = -Infinity;
        let mostValue = 0;
        let seen = -1;
        for (const peak of group) {
          if (best[peak] === -Infinity) continue;
          mostBound = Math.max(mostBound, emphasis[peak] * (best[peak] + this.lossBounds[peak]));
          mostDifference = Math.max(mostDifference, emphasis[peak] * scorer.differenceBound(elements, peak));
          mostValue = Math.max(mostValue, emphasis[peak] * best[peak]);
          seen = peak;
        }
        if (seen < 0) continue;
        bound += mostBound;
        differences += mostDifference;
        value += mostValue;
        explained++;
        intensity += intensities[seen];
      }
      result.push(bound, differences, value, explained, intensity);
      if (poll.reachedAfter(count + (scorer.fragmentCount >> 6))) break;
    }
    return new Float64Array(result);
  }

  choose(root: number): Choices {
    this.select(root);
    this.choices ??= this.chooseFor(root);
    return { ...this.choices, treeBound: this.boundSoFar() };
  }

  refine(root: number, floor: number, stop: Stop): number {
    const { members, bestEdges } = this;
    const { emphasis } = this.input;
    const poll = new Poll(stop);
    this.select(root);
    let bound = this.boundSoFar();
    for (; this.open > 0 && bound >= floor; this.open--) {
      const peak = this.open - 1;
      if (!(bestEdges[peak] > 0)) continue;
      if (poll.reachedAfter(members.size)) break;
      const before = this.colors.largest(peak, emphasis, bestEdges);
      bestEdges[peak] = this.bestEdgeInto(peak);
      bound -= before - this.colors.largest(peak, emphasis, bestEdges);
    }
    if (this.open === 0 && !this.refined.has(root) && bound >= floor) this.refined.set(root, bestEdges.slice());
    return bound;
  }

  narrow(number: number, floor: number, mostEdges: number, stop: Stop): Narrowed {
    const { scorer, members, direct, bestEdges } = this;
    this.refine(number, -Infinity, stop);
    this.choose(number);
    const root = scorer.fragmentCount + number;
    return narrowGraph(
      { scorer, colors: this.colors, members, root, direct, emphasis: this.input.emphasis, bestEdges },
      floor,
      mostEdges,
      new Poll(stop),
    );
  }

  extract(roots: Int32Array, mostEdges: number, stop: Stop): Subgraph | undefined {
    const { scorer, found } = this;
    const { emphasis, formulas } = this.input;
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
        graph.addEdge(place, placeOf[member], emphasis[scorer.peakOf[member]] * score);
      }
      if (isOver()) return undefined;
    }

    const members = new Members(scorer, graph.vertices.length - roots.length);
    members.vertices.set(graph.vertices.slice(roots.length));
    members.group(members.vertices.sort().length);
    for (const [place, member] of members.vertices.entries()) {
      const floor = worstRootEdge[placeOf[member]];
      members.forEachEdgeInto(place, floor, (parent, score) => {
        graph.addEdge(placeOf[members.vertices[parent]], placeOf[member], emphasis[scorer.peakOf[member]] * score);
        return floor;
      });
      if (isOver()) return undefined;
    }
    return graph.build();
  }

  dispose(): void {}

  private select(root: number): void {
    if (this.selected === root) return;
    this.selected = root;
    this.choices = undefined;
    const { scorer, members, bestEdges, leaders } = this;
    members.group(this.index.find(this.input.formulas, scorer.fragmentCount + root, members.vertices));
    const refined = this.refined.get(root);
    this.open = refined ? 0 : scorer.peaks;
    if (refined) bestEdges.set(refined);
    for (let peak = 0; peak < this.open; peak++) {
      let best = -Infinity;
      for (let place = members.first[peak]; place < members.first[peak + 1]; place++) {
        const score = scorer.scores[members.vertices[place]];
        if (score > best) leaders[peak] = place;
        best = Math.max(best, score);
      }
      bestEdges[peak] = Math.max(best + this.lossBounds[peak], 0);
    }
  }

  private boundSoFar(): number {
    const { colors, input, bestEdges } = this;
    return colors.groups.reduce((bound, [first]) => bound + colors.largest(first, input.emphasis, bestEdges), 0);
  }

  private bestEdgeInto(peak: number): number {
    const { scorer, members } = this;
    const rootBound = scorer.pairsFromRoots[peak].bound;
    const first = members.first[peak];
    const leader = this.leaders[peak];
    let best = 0;
    for (let step = first; step < members.first[peak + 1]; step++) {
      const place = step === first ? leader : step - Number(step <= leader);
      const member = members.vertices[place];
      best = members.forEachEdgeInto(place, best, raise);
      if (scorer.scores[member] + rootBound > best)
        best = Math.max(best, scorer.edgeFromRoot(scorer.fragmentCount + this.selected, member));
    }
    return best;
  }

  private chooseFor(root: number): Omit<Choices, 'treeBound'> {
    const { scorer, members } = this;
    const { emphasis } = this.input;
    const byPeak: { choice: number; direct: number; difference: number; peak: number }[] = [];
    for (let peak = 0; peak < scorer.peaks; peak++) {
      let direct = -Infinity;
      let difference = 0;
      let choice = -1;
      for (let place = members.first[peak]; place < members.first[peak + 1]; place++) {
        const member = members.vertices[place];
        const score = scorer.edge(scorer.fragmentCount + root, member, scorer.pairsFromRoots[peak]);
        const lacking = scorer.lastDifference();
        this.direct[place] = score;
        if (score + lacking > direct + difference) {
          choice = member;
          direct = score;
          difference = lacking;
        }
      }
      byPeak.push({ choice, direct, difference, peak });
    }
    const scoreOf = (peak: number): number => emphasis[peak] * (byPeak[peak].direct + byPeak[peak].difference);
    const best = this.colors.groups.map(
      (group) => byPeak[group.reduce((one, other) => (scoreOf(other) > scoreOf(one) ? other : one))],
    );
    const differences = best.reduce((sum, { peak, difference }) => sum + emphasis[peak] * difference, 0);
    const chosen = best.filter(({ choice }) => choice >= 0).sort((a, b) => a.peak - b.peak);
    return {
      fragments: chosen.map(({ choice }) => choice),
      edgeScores: chosen.map(({ direct }) => direct),
      differences,
    };
  }
}
