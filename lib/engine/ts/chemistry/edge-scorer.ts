import {
  ERROR_KNOTS,
  type GraphInput,
  LEAST_TRAIT,
  LISTED_START,
  TRAIT_VALUES,
  TRAITS,
  TRAITS_START,
} from '../../chemistry-kernels.js';
import { contains, FormulaSet, nonZeroBytes, toWords, WORDS } from './formula.js';

/** The vertices of a spectrum, and the scores of the edges between them, before the gains. */
export class EdgeScorer {
  readonly peaks: number;
  readonly fragmentCount: number;
  readonly peakOf: Int32Array;
  /** The edges from other fragments whose loss is listed, best first for each head. See `firstListed`. */
  readonly listedParents: number[] = [];
  readonly listedScores: number[] = [];

  private readonly words: Int32Array;
  private readonly lossWords: Int32Array;
  private readonly fragments: FormulaSet;
  private readonly listed: FormulaSet;
  private readonly peakBounds: Float64Array;
  private readonly starts: Int32Array;
  /** The entries of the tables that apply to the loss of the edge that was scored last. */
  private readonly loss = new Int32Array(2 + TRAITS);

  constructor(private readonly input: GraphInput) {
    const { first, pairScores, unlistedBound } = input;
    const peaks = first.length - 2;
    this.peaks = peaks;
    this.fragmentCount = first[peaks];
    this.peakOf = new Int32Array(first[peaks + 1]);
    for (let peak = 0; peak <= peaks; peak++) this.peakOf.fill(peak, first[peak], first[peak + 1]);
    this.words = toWords(input.formulas);
    this.lossWords = toWords(input.listedLosses);
    this.fragments = FormulaSet.of(this.words.subarray(0, WORDS * this.fragmentCount));
    this.listed = FormulaSet.of(this.lossWords);
    this.starts = new Int32Array(this.fragmentCount).fill(-1);
    this.peakBounds = new Float64Array(peaks).fill(-Infinity);
    for (let parent = 0; parent < peaks; parent++) {
      if (first[parent] === first[parent + 1]) continue;
      for (let peak = 0; peak < parent; peak++) {
        this.peakBounds[peak] = Math.max(this.peakBounds[peak], pairScores[parent * peaks + peak] + unlistedBound);
      }
    }
  }

  contains(whole: number, part: number): boolean {
    return contains(this.words, WORDS * whole, WORDS * part);
  }

  edge(parent: number, child: number): number {
    const { errors, errorScales, errorCurve, scores, pairScores, lossTables } = this.input;
    const parentPeak = this.peakOf[parent];
    this.noteLoss(parent, child);
    const place = Math.min(
      Math.sqrt(Math.abs((errors[parent] - errors[child]) * errorScales[parentPeak])),
      ERROR_KNOTS - 1,
    );
    const knot = Math.min(place | 0, ERROR_KNOTS - 2);
    const error = errorCurve[knot] + (place - knot) * (errorCurve[knot + 1] - errorCurve[knot]);
    return scores[child] + pairScores[parentPeak * this.peaks + this.peakOf[child]] + error + this.lookUp(lossTables);
  }

  lastDifference(): number {
    return this.lookUp(this.input.differenceTables);
  }

  wasListed(): boolean {
    return this.loss[1] >= LISTED_START;
  }

  /** No edge from this peak with an unlisted loss scores more. */
  unlistedBoundFrom(parentPeak: number, child: number): number {
    const { scores, pairScores, unlistedBound } = this.input;
    return scores[child] + (pairScores[parentPeak * this.peaks + this.peakOf[child]] + unlistedBound);
  }

  /** Likewise from any fragment. */
  unlistedBound(child: number): number {
    return this.input.scores[child] + this.peakBounds[this.peakOf[child]];
  }

  /** Where the listed edges into a fragment start. They end with the score −∞. */
  firstListed(child: number): number {
    if (this.starts[child] < 0) this.findListedEdges(child);
    return this.starts[child];
  }

  private findListedEdges(child: number): void {
    const { words, lossWords, peakOf, listedParents, listedScores } = this;
    const { firstFitting, fittingLosses } = this.input;
    const sum = (loss: number, word: number): number =>
      (words[WORDS * child + word] + lossWords[WORDS * loss + word]) | 0;
    this.starts[child] = listedScores.length;
    for (let place = firstFitting[peakOf[child]]; place < firstFitting[peakOf[child] + 1]; place++) {
      const loss = fittingLosses[place];
      const parent = this.fragments.find(sum(loss, 0), sum(loss, 1), sum(loss, 2), sum(loss, 3));
      if (parent < 0 || peakOf[parent] <= peakOf[child] || !this.contains(parent, child)) continue;
      const score = this.edge(parent, child);
      let at = listedScores.length;
      for (; at > this.starts[child] && score > listedScores[at - 1]; at--) {
        listedParents[at] = listedParents[at - 1];
        listedScores[at] = listedScores[at - 1];
      }
      listedParents[at] = parent;
      listedScores[at] = score;
    }
    listedParents.push(-1);
    listedScores.push(-Infinity);
  }

  private noteLoss(parent: number, child: number): void {
    const { words, loss } = this;
    const { traits } = this.input;
    const a = (words[WORDS * parent] - words[WORDS * child]) | 0;
    const b = (words[WORDS * parent + 1] - words[WORDS * child + 1]) | 0;
    const c = (words[WORDS * parent + 2] - words[WORDS * child + 2]) | 0;
    const d = (words[WORDS * parent + 3] - words[WORDS * child + 3]) | 0;
    loss[0] = nonZeroBytes(a) | (nonZeroBytes(b) << 4) | (nonZeroBytes(c) << 8);
    loss[1] = LISTED_START + this.listed.find(a, b, c, d);
    for (let trait = 0; trait < TRAITS; trait++) {
      const value = traits[parent * TRAITS + trait] - traits[child * TRAITS + trait] - LEAST_TRAIT;
      loss[2 + trait] = TRAITS_START + trait * TRAIT_VALUES + Math.min(Math.max(value, 0), TRAIT_VALUES - 1);
    }
  }

  private lookUp(tables: Float64Array): number {
    let sum = 0;
    for (let place = 0; place < 2 + TRAITS; place++) sum += tables[this.loss[place]];
    return sum;
  }
}
