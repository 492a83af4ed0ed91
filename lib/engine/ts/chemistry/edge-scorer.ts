import {
  ERROR_KNOTS,
  type GraphInput,
  LISTED_START,
  SLOTS,
  TRAIT_VALUES,
  TRAITS,
  TRAITS_START,
} from '../../chemistry-kernels.js';
import { contains, elementSet, toWords, WORDS, writeTraits } from '../../formula-rows.js';
import { onCurve } from './curve.js';
import { traitPlace } from './fragment-scores.js';
import { ListedFormulas, type Range } from './listed-formulas.js';

const ROUNDING_MARGIN = 1e-6;

/** What the edges from one peak to another have in common. The range is that of the listed losses. */
export interface PeakPair extends Range {
  readonly parent: number;
  readonly score: number;
  /** No edge scores more than this plus the score of its head. */
  readonly bound: number;
}

/** The vertices of a spectrum, and the scores of the edges between them, before the emphasis. */
export class EdgeScorer {
  readonly peaks: number;
  readonly fragmentCount: number;
  readonly peakOf: Int32Array;
  readonly scores: Float64Array;
  /** Per peak: the pairs that lead to it from other fragments, by falling bound. */
  readonly pairsInto: PeakPair[][] = [];
  readonly pairsFromRoots: PeakPair[] = [];

  private readonly words: Int32Array;
  private readonly traits: Int32Array;
  private readonly listed: ListedFormulas;
  private readonly listedDifferenceBounds: Float64Array;
  /** The atoms of the loss that was scored last, and the entries of the tables that apply to it. */
  private readonly atoms = new Int32Array(WORDS);
  private readonly loss = new Int32Array(2 + TRAITS);

  constructor(private readonly input: GraphInput) {
    const { first, formulas, bonds } = input;
    this.peaks = first.length - 2;
    this.fragmentCount = first[this.peaks];
    this.scores = input.scores;
    this.peakOf = new Int32Array(first[this.peaks + 1]);
    for (let peak = 0; peak <= this.peaks; peak++) this.peakOf.fill(peak, first[peak], first[peak + 1]);
    this.words = toWords(formulas);
    this.traits = new Int32Array(this.peakOf.length * TRAITS);
    for (let vertex = 0; vertex < this.peakOf.length; vertex++) {
      writeTraits(formulas, vertex * SLOTS, bonds, this.traits, vertex * TRAITS);
    }
    this.listed = new ListedFormulas(input.listedLosses, input.listedMasses);
    this.listedDifferenceBounds = new Float64Array(this.peaks).fill(-Infinity);
    this.pairPeaks();
  }

  contains(whole: number, part: number): boolean {
    return contains(this.words, WORDS * whole, WORDS * part);
  }

  /** No difference between a root with these elements and a fragment of this peak scores more. */
  differenceBound(elements: number, peak: number): number {
    return Math.max(this.input.differenceBounds[elements], this.listedDifferenceBounds[peak]);
  }

  /** With the score of its head. */
  edge(parent: number, child: number, pair: PeakPair): number {
    const { words, atoms, traits, loss } = this;
    const { errors, lossTables } = this.input;
    for (let word = 0; word < WORDS; word++) atoms[word] = words[WORDS * parent + word] - words[WORDS * child + word];
    for (let trait = 0; trait < TRAITS; trait++) {
      loss[2 + trait] = traits[parent * TRAITS + trait] - traits[child * TRAITS + trait];
    }
    this.noteLoss(elementSet(atoms, 0), this.listed.find(atoms, 0, pair));
    const error = this.errorScore(errors[parent] - errors[child], pair.parent);
    return this.scores[child] + (pair.score + error + this.lookUp(lossTables));
  }

  edgeFromRoot(top: number, child: number): number {
    return this.edge(top, child, this.pairsFromRoots[this.peakOf[child]]);
  }

  lastDifference(): number {
    return this.lookUp(this.input.differenceTables);
  }

  /** The traits' values are in place already. */
  private noteLoss(elements: number, listed: number): void {
    const { loss } = this;
    loss[0] = elements;
    loss[1] = LISTED_START + listed;
    for (let trait = 0; trait < TRAITS; trait++) {
      loss[2 + trait] = TRAITS_START + trait * TRAIT_VALUES + traitPlace(loss[2 + trait]);
    }
  }

  private lookUp(tables: Float64Array): number {
    const { loss } = this;
    return tables[loss[0]] + tables[loss[1]] + (tables[loss[2]] + tables[loss[3]] + tables[loss[4]]);
  }

  private errorScore(error: number, parentPeak: number): number {
    const { errorCurve, errorScales } = this.input;
    return onCurve(errorCurve, 0, ERROR_KNOTS, Math.sqrt(Math.abs(error * errorScales[parentPeak])));
  }

  private pairOf(parent: number, peak: number, least: Float64Array, most: Float64Array): PeakPair {
    const { input, listed, listedDifferenceBounds: differences } = this;
    const distance = input.peakMasses[parent] - input.peakMasses[peak];
    const { first, end } = listed.between(
      distance - (most[parent] - least[peak]),
      distance - (least[parent] - most[peak]),
    );
    let bound = input.unlistedBound;
    for (let place = first; place < end; place++) {
      writeTraits(listed.rows, place * SLOTS, input.bonds, this.loss, 2);
      this.noteLoss(elementSet(listed.words, place * WORDS), place);
      bound = Math.max(bound, this.errorScore(distance - listed.masses[place], parent) + this.lookUp(input.lossTables));
      if (parent === this.peaks) differences[peak] = Math.max(differences[peak], this.lastDifference());
    }
    const score = input.pairScores[parent * this.peaks + peak];
    return { parent, first, end, score, bound: score + bound + ROUNDING_MARGIN };
  }

  private pairPeaks(): void {
    const { peaks, peakOf } = this;
    const { errors, first } = this.input;
    const least = new Float64Array(peaks + 1).fill(Infinity);
    const most = new Float64Array(peaks + 1).fill(-Infinity);
    for (let vertex = 0; vertex < errors.length; vertex++) {
      least[peakOf[vertex]] = Math.min(least[peakOf[vertex]], errors[vertex]);
      most[peakOf[vertex]] = Math.max(most[peakOf[vertex]], errors[vertex]);
    }
    const isEmpty = (peak: number): boolean => first[peak] === first[peak + 1];
    for (let peak = 0; peak < peaks; peak++) {
      this.pairsFromRoots.push(this.pairOf(peaks, peak, least, most));
      const pairs: PeakPair[] = [];
      for (let parent = peak + 1; parent < peaks && !isEmpty(peak); parent++) {
        if (!isEmpty(parent)) pairs.push(this.pairOf(parent, peak, least, most));
      }
      this.pairsInto.push(pairs.sort((a, b) => b.bound - a.bound));
    }
  }
}
