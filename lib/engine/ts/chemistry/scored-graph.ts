// Both bounds rest on one fact: a colourful tree has at most one edge into each peak, so it weighs no more than the sum,
// over the peaks, of the best such edge or 0. `glance` scores the root's edges and takes the pair bounds for all others,
// in O(fragments). `refine` scores the others too, peak by peak, in O(fragments²) at worst.
import type { Stop } from '../../../support/stop.js';
import {
  ERROR_KNOTS,
  ERROR_START,
  type GraphInput,
  LEAST_TRAIT,
  LISTED_START,
  type ScoredGraph,
  type Screening,
  type Subgraph,
  TRAIT_VALUES,
  TRAITS,
  TRAITS_START,
} from '../../chemistry-kernels.js';
import { contains, FormulaSet, nonZeroBytes, toWords, WORDS } from './formula.js';
import { Pace } from './pace.js';
import { SubformulaIndex } from './subformula-index.js';

/** Takes an edge's parent and score, and returns the score that later edges must beat. */
type ParentVisitor = (parent: number, score: number) => number;

/**
 * The fragmentation graph of all candidates of one spectrum. Edges are implicit (one formula contains the other) and
 * are scored when they are looked at, because most candidates are ruled out after a glance at a few.
 */
export class TsScoredGraph implements ScoredGraph {
  private readonly peaks: number;
  private readonly fragmentCount: number;
  private readonly words: Int32Array;
  private readonly peakOf: Int32Array;
  private readonly index: SubformulaIndex;
  private readonly listed = new FormulaSet();
  /** Per peak: no edge from another fragment adds more to a fragment's own score. */
  private readonly inBounds: Float64Array;

  private readonly members: Int32Array;
  private memberCount = 0;
  private readonly firstMember: Int32Array;
  private readonly choices: Int32Array;
  private readonly direct: Float64Array;
  private readonly hoped: Float64Array;

  constructor(private readonly input: GraphInput) {
    const { first, pairBounds } = input;
    const peaks = first.length - 2;
    this.peaks = peaks;
    this.fragmentCount = first[peaks];
    this.words = toWords(input.formulas);
    this.peakOf = new Int32Array(first[peaks + 1]);
    for (let peak = 0; peak <= peaks; peak++) this.peakOf.fill(peak, first[peak], first[peak + 1]);
    this.index = new SubformulaIndex(input.formulas, this.fragmentCount);
    const losses = toWords(input.listedLosses);
    for (let at = 0; at < losses.length; at += WORDS)
      this.listed.add(losses[at], losses[at + 1], losses[at + 2], losses[at + 3]);
    this.inBounds = new Float64Array(peaks).fill(-Infinity);
    for (let peak = 0; peak < peaks; peak++) {
      for (let parent = peak + 1; parent < peaks; parent++) {
        if (first[parent] === first[parent + 1]) continue;
        this.inBounds[peak] = Math.max(this.inBounds[peak], pairBounds[parent * peaks + peak]);
      }
    }
    this.members = new Int32Array(this.fragmentCount);
    this.firstMember = new Int32Array(peaks + 1);
    this.choices = new Int32Array(peaks);
    this.direct = new Float64Array(peaks);
    this.hoped = new Float64Array(peaks);
  }

  screen(stop: Stop): Screening {
    const pace = new Pace(stop);
    const bounds = new Float64Array(this.peakOf.length - this.fragmentCount);
    const choices = new Int32Array(bounds.length * this.peaks);
    const directScores = new Float64Array(choices.length);
    let done = 0;
    while (done < bounds.length) {
      bounds[done] = this.glance(done);
      directScores.set(this.direct, done * this.peaks);
      choices.set(this.choices, done++ * this.peaks);
      if (pace.reachedAfter(this.memberCount + (this.fragmentCount >> 6))) break;
    }
    const end = done * this.peaks;
    return {
      bounds: bounds.subarray(0, done),
      choices: choices.subarray(0, end),
      directScores: directScores.subarray(0, end),
    };
  }

  refine(root: number, floor: number, stop: Stop): number {
    const pace = new Pace(stop);
    let bound = this.glance(root);
    this.groupMembers();
    // Heavy peaks have the fewest parents to try.
    for (let peak = this.peaks - 1; peak >= 0 && bound >= floor; peak--) {
      if (pace.reachedAfter(this.memberCount)) break;
      bound -= this.input.gains[peak] * (this.hoped[peak] - this.bestInEdge(peak));
    }
    return bound;
  }

  /**
   * The root is in every tree, and contains every fragment of the tree. So a fragment whose edge is no better than the
   * one from the root can hang there instead, and leaving such edges out keeps the optimum.
   */
  extract(roots: Int32Array, mostEdges: number, stop: Stop): Subgraph | undefined {
    const pace = new Pace(stop);
    const vertices = Array.from(roots, (root) => this.fragmentCount + root);
    const worstRootEdge = vertices.map(() => Infinity);
    const placeOf = new Int32Array(this.fragmentCount).fill(-1);
    const [from, to, weights]: number[][] = [[], [], []];
    const isOver = (): boolean => from.length > mostEdges || pace.reachedAfter(this.memberCount);
    const addEdge = (place: number, child: number, score: number): void => {
      from.push(place);
      to.push(placeOf[child]);
      weights.push(this.input.gains[this.peakOf[child]] * score);
    };

    for (let place = 0; place < roots.length; place++) {
      this.memberCount = this.index.find(vertices[place], this.members);
      for (const member of this.members.subarray(0, this.memberCount)) {
        if (placeOf[member] < 0) {
          placeOf[member] = vertices.push(member) - 1;
          worstRootEdge.push(Infinity);
        }
        const score = this.edgeScore(vertices[place], member);
        worstRootEdge[placeOf[member]] = Math.min(worstRootEdge[placeOf[member]], score);
        addEdge(place, member, score);
      }
      if (isOver()) return undefined;
    }

    this.memberCount = vertices.length - roots.length;
    this.members.set(vertices.slice(roots.length));
    const members = this.members.subarray(0, this.memberCount).sort();
    this.groupMembers();
    for (const member of members) {
      const floor = worstRootEdge[placeOf[member]];
      this.forEachParent(member, floor, (parent, score) => {
        addEdge(placeOf[parent], member, score);
        return floor;
      });
      if (isOver()) return undefined;
    }
    return {
      vertices: new Int32Array(vertices),
      from: new Int32Array(from),
      to: new Int32Array(to),
      weights: new Float64Array(weights),
    };
  }

  dispose(): void {}

  private edgeScore(parent: number, child: number): number {
    const { input, words } = this;
    const parentPeak = this.peakOf[parent];
    const tables = parentPeak === this.peaks ? input.rootTables : input.innerTables;
    const a = (words[WORDS * parent] - words[WORDS * child]) | 0;
    const b = (words[WORDS * parent + 1] - words[WORDS * child + 1]) | 0;
    const c = (words[WORDS * parent + 2] - words[WORDS * child + 2]) | 0;
    const d = (words[WORDS * parent + 3] - words[WORDS * child + 3]) | 0;
    const elements = nonZeroBytes(a) | (nonZeroBytes(b) << 4) | (nonZeroBytes(c) << 8);
    let score = input.scores[child] + input.pairScores[parentPeak * this.peaks + this.peakOf[child]] + tables[elements];
    for (let trait = 0; trait < TRAITS; trait++) {
      const value = input.traits[parent * TRAITS + trait] - input.traits[child * TRAITS + trait] - LEAST_TRAIT;
      score += tables[TRAITS_START + trait * TRAIT_VALUES + Math.min(Math.max(value, 0), TRAIT_VALUES - 1)];
    }
    const scaled = Math.sqrt(Math.abs((input.errors[parent] - input.errors[child]) * input.errorScales[parentPeak]));
    const place = Math.min(scaled, ERROR_KNOTS - 1);
    const knot = Math.min(place | 0, ERROR_KNOTS - 2);
    const start = tables[ERROR_START + knot];
    score += start + (place - knot) * (tables[ERROR_START + knot + 1] - start);
    const listed = this.listed.find(a, b, c, d);
    return listed < 0 ? score : score + tables[LISTED_START + listed];
  }

  private groupMembers(): void {
    const { firstMember } = this;
    firstMember.fill(0);
    for (let place = 0; place < this.memberCount; place++) firstMember[this.peakOf[this.members[place]] + 1]++;
    for (let peak = 0; peak < this.peaks; peak++) firstMember[peak + 1] += firstMember[peak];
  }

  /** Sets the members to a root's fragments and fills the three arrays per peak. Returns the bound. */
  private glance(root: number): number {
    const { choices, direct, hoped, input } = this;
    const top = this.fragmentCount + root;
    this.memberCount = this.index.find(top, this.members);
    choices.fill(-1);
    direct.fill(-Infinity);
    hoped.fill(0);
    for (let place = 0; place < this.memberCount; place++) {
      const member = this.members[place];
      const peak = this.peakOf[member];
      const score = this.edgeScore(top, member);
      if (score > direct[peak]) {
        direct[peak] = score;
        choices[peak] = member;
      }
      hoped[peak] = Math.max(hoped[peak], score, input.scores[member] + this.inBounds[peak]);
    }
    let bound = 0;
    for (let peak = 0; peak < this.peaks; peak++) bound += input.gains[peak] * hoped[peak];
    return bound;
  }

  /** Visits the edges into `child` that score above the floor, and returns the last floor. */
  private forEachParent(child: number, firstFloor: number, visit: ParentVisitor): number {
    const { peaks, firstMember, members, words } = this;
    const childPeak = this.peakOf[child];
    const own = this.input.scores[child];
    let floor = firstFloor;
    if (own + this.inBounds[childPeak] <= floor) return floor;
    for (let peak = childPeak + 1; peak < peaks; peak++) {
      if (own + this.input.pairBounds[peak * peaks + childPeak] <= floor) continue;
      for (let place = firstMember[peak]; place < firstMember[peak + 1]; place++) {
        if (!contains(words, WORDS * members[place], WORDS * child)) continue;
        const score = this.edgeScore(members[place], child);
        if (score > floor) floor = visit(members[place], score);
      }
    }
    return floor;
  }

  private bestInEdge(peak: number): number {
    let best = Math.max(0, this.direct[peak]);
    for (let place = this.firstMember[peak]; place < this.firstMember[peak + 1]; place++) {
      best = this.forEachParent(this.members[place], best, (_, score) => score);
    }
    return best;
  }
}
