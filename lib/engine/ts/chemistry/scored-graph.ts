// Both bounds rest on one fact: a colourful tree has at most one edge into each peak, so it weighs no more than the sum,
// over the peaks, of the best such edge or 0. `glance` scores the edges from the root and those with a listed loss, and
// bounds the rest, in about O(fragments). `refine` scores the rest too, peak by peak, in O(fragments²) at worst.
import type { Stop } from '../../../support/stop.js';
import type { GraphInput, ScoredGraph, Screening, Subgraph } from '../../chemistry-kernels.js';
import { Poll } from '../poll.js';
import { EdgeScorer } from './edge-scorer.js';
import { SubformulaIndex } from './subformula-index.js';

/** Takes an edge's parent and score, and returns the score that later edges must beat. */
type ParentVisitor = (parent: number, score: number) => number;

/**
 * The fragmentation graph of all candidates of one spectrum. Edges are implicit (one formula contains the other) and
 * are scored when they are looked at, because most candidates are ruled out after a glance at a few.
 */
export class TsScoredGraph implements ScoredGraph {
  private readonly scorer: EdgeScorer;
  private readonly index: SubformulaIndex;

  private readonly members: Int32Array;
  private memberCount = 0;
  private readonly firstMember: Int32Array;
  private readonly choices: Int32Array;
  private readonly direct: Float64Array;
  private readonly differences: Float64Array;
  /** Per peak: the best edge into it, or 0, lies between these. */
  private readonly reached: Float64Array;
  private readonly hoped: Float64Array;

  constructor(private readonly input: GraphInput) {
    this.scorer = new EdgeScorer(input);
    const { peaks, fragmentCount } = this.scorer;
    this.index = new SubformulaIndex(input.formulas, fragmentCount);
    this.members = new Int32Array(fragmentCount);
    this.firstMember = new Int32Array(peaks + 1);
    this.choices = new Int32Array(peaks);
    this.direct = new Float64Array(peaks);
    this.differences = new Float64Array(peaks);
    this.reached = new Float64Array(peaks);
    this.hoped = new Float64Array(peaks);
  }

  screen(stop: Stop): Screening {
    const poll = new Poll(stop);
    const bounds = new Float64Array(this.scorer.peakOf.length - this.scorer.fragmentCount);
    const choices = new Int32Array(bounds.length * this.scorer.peaks);
    const directScores = new Float64Array(choices.length);
    const differenceScores = new Float64Array(bounds.length);
    let done = 0;
    while (done < bounds.length) {
      bounds[done] = this.glance(done);
      for (let peak = 0; peak < this.scorer.peaks; peak++)
        differenceScores[done] += this.input.gains[peak] * this.differences[peak];
      directScores.set(this.direct, done * this.scorer.peaks);
      choices.set(this.choices, done++ * this.scorer.peaks);
      if (poll.reachedAfter(this.memberCount + (this.scorer.fragmentCount >> 6))) break;
    }
    const end = done * this.scorer.peaks;
    return {
      bounds: bounds.subarray(0, done),
      choices: choices.subarray(0, end),
      directScores: directScores.subarray(0, end),
      differenceScores: differenceScores.subarray(0, done),
    };
  }

  refine(root: number, floor: number, stop: Stop): number {
    const poll = new Poll(stop);
    let bound = this.glance(root);
    this.groupMembers();
    // Heavy peaks have the fewest parents to try.
    for (let peak = this.scorer.peaks - 1; peak >= 0 && bound >= floor; peak--) {
      if (poll.reachedAfter(this.memberCount)) break;
      bound -= this.input.gains[peak] * (this.hoped[peak] - this.bestInEdge(peak));
    }
    return bound;
  }

  /**
   * The root is in every tree, and contains every fragment of the tree. So a fragment whose edge is no better than the
   * one from the root can hang there instead, and leaving such edges out keeps the optimum.
   */
  extract(roots: Int32Array, mostEdges: number, stop: Stop): Subgraph | undefined {
    const poll = new Poll(stop);
    const vertices = Array.from(roots, (root) => this.scorer.fragmentCount + root);
    const worstRootEdge = vertices.map(() => Infinity);
    const placeOf = new Int32Array(this.scorer.fragmentCount).fill(-1);
    const [from, to, weights]: number[][] = [[], [], []];
    const isOver = (): boolean => from.length > mostEdges || poll.reachedAfter(this.memberCount);
    const addEdge = (place: number, child: number, score: number): void => {
      from.push(place);
      to.push(placeOf[child]);
      weights.push(this.input.gains[this.scorer.peakOf[child]] * score);
    };

    for (let place = 0; place < roots.length; place++) {
      this.memberCount = this.index.find(vertices[place], this.members);
      for (const member of this.members.subarray(0, this.memberCount)) {
        if (placeOf[member] < 0) {
          placeOf[member] = vertices.push(member) - 1;
          worstRootEdge.push(Infinity);
        }
        const score = this.scorer.edge(vertices[place], member);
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
      const { listedParents, listedScores } = this.scorer;
      for (let at = this.scorer.firstListed(member); listedScores[at] > floor; at++) {
        if (placeOf[listedParents[at]] >= 0) addEdge(placeOf[listedParents[at]], member, listedScores[at]);
      }
      this.forEachUnlisted(member, floor, (parent, score) => {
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

  private groupMembers(): void {
    const { firstMember } = this;
    firstMember.fill(0);
    for (let place = 0; place < this.memberCount; place++) firstMember[this.scorer.peakOf[this.members[place]] + 1]++;
    for (let peak = 0; peak < this.scorer.peaks; peak++) firstMember[peak + 1] += firstMember[peak];
  }

  /** Sets the members to a root's fragments and fills the arrays per peak. Returns the bound. */
  private glance(root: number): number {
    const { choices, direct, differences, reached, hoped, input, scorer } = this;
    const top = this.scorer.fragmentCount + root;
    this.memberCount = this.index.find(top, this.members);
    choices.fill(-1);
    direct.fill(-Infinity);
    differences.fill(0);
    reached.fill(0);
    hoped.fill(0);
    for (let place = 0; place < this.memberCount; place++) {
      const member = this.members[place];
      const peak = this.scorer.peakOf[member];
      const score = this.scorer.edge(top, member);
      const difference = scorer.lastDifference();
      if (score + difference > direct[peak] + differences[peak]) {
        differences[peak] = difference;
        direct[peak] = score;
        choices[peak] = member;
      }
      reached[peak] = Math.max(reached[peak], score);
      for (let at = scorer.firstListed(member); scorer.listedScores[at] > reached[peak]; at++) {
        if (scorer.contains(top, scorer.listedParents[at])) reached[peak] = scorer.listedScores[at];
      }
      hoped[peak] = Math.max(hoped[peak], reached[peak], scorer.unlistedBound(member));
    }
    let bound = 0;
    for (let peak = 0; peak < this.scorer.peaks; peak++) bound += input.gains[peak] * hoped[peak];
    return bound;
  }

  /** Visits the members' edges into `child` that have an unlisted loss and beat the floor. Returns the last floor. */
  private forEachUnlisted(child: number, firstFloor: number, visit: ParentVisitor): number {
    const { scorer, firstMember, members } = this;
    let floor = firstFloor;
    if (scorer.unlistedBound(child) <= floor) return floor;
    for (let peak = scorer.peakOf[child] + 1; peak < scorer.peaks; peak++) {
      if (scorer.unlistedBoundFrom(peak, child) <= floor) continue;
      for (let place = firstMember[peak]; place < firstMember[peak + 1]; place++) {
        if (!scorer.contains(members[place], child)) continue;
        const score = scorer.edge(members[place], child);
        if (score > floor && !scorer.wasListed()) floor = visit(members[place], score);
      }
    }
    return floor;
  }

  private bestInEdge(peak: number): number {
    const raise: ParentVisitor = (_, score) => score;
    let best = this.reached[peak];
    for (let place = this.firstMember[peak]; place < this.firstMember[peak + 1]; place++) {
      best = this.forEachUnlisted(this.members[place], best, raise);
    }
    return best;
  }
}
