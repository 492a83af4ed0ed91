import type { Adduct } from '../../chemistry/adduct.js';
import {
  BOUND,
  DIFFERENCE_BOUND,
  DIFFERENCES,
  EXPLAINED,
  FIRST_CHOICE,
  INTENSITY,
  SCREEN_VALUES,
  type ScoredGraph,
  SLOTS,
  TREE_BOUND,
  VALUE,
} from '../../engine/chemistry-kernels.js';
import { LimitError } from '../../support/errors.js';
import { Stop } from '../../support/stop.js';
import { findHypotheses, type Hypotheses } from '../candidates/hypotheses.js';
import { findRoots, type Roots } from '../candidates/roots.js';
import {
  collectIons,
  fragmentQuery,
  type PeakQuery,
  type RatedIons,
  toVertices,
  type Vertices,
} from '../graph/fragments.js';
import { AdductTerms } from '../scoring/adduct-terms.js';
import { fragmentTables } from '../scoring/fragment-tables.js';
import { IonTerms } from '../scoring/ion-terms.js';
import { graphInput } from '../scoring/loss-tables.js';
import { MoleculeTerms } from '../scoring/molecule-terms.js';
import { PeakTerms } from '../scoring/peak-terms.js';
import { Tally } from '../scoring/tally.js';
import { RIVALS } from './confidence.js';

/** What is known so far of one ion's best tree. */
export interface RootState {
  readonly root: number;
  /** Pairs of parent and child. Absent while the best tree known has nothing but edges from the root. */
  links?: ArrayLike<number>;
  weight: number;
  upperBound: number;
  hasGreedyTree: boolean;
  optimal: boolean;
}

/** A candidate that has been looked at. */
export interface Entry {
  readonly hypothesis: number;
  readonly adduct: Adduct;
  /** The score apart from the tree. */
  readonly own: number;
  readonly state: RootState;
}

export function scoreOf({ own, state }: Entry): number {
  return own + state.weight;
}

export function ceilingOf({ own, state }: Entry): number {
  return own + Math.max(state.upperBound, state.weight);
}

const MOST_FRAGMENTS = 2_000_000;
/** About how many fragments the slower engine scores in a second, which no stop interrupts. */
const FRAGMENTS_PER_SECOND = 400_000;
/** No stage leaves more than this unused for later ones, so that a generous limit is never cut short by much. */
const MOST_RESERVE_SECONDS = 1;
/** Covers the different order of a bound's sum and a score's. */
const ROUNDING_MARGIN = 1e-7;

/** Keeps a part of the time that is left for the later stages, so that a time limit still ends with trees. */
function reserving(stop: Stop, part: number): Stop {
  const left = stop.secondsLeft();
  return new Stop(left - Math.min(left * part, MOST_RESERVE_SECONDS), stop.cancel);
}

/** Where the time does not suffice for all roots, only the first ones get vertices. */
function findIons(query: PeakQuery, roots: Uint8Array, stop: Stop): RatedIons {
  const isLastTry = roots.length <= RIVALS * SLOTS;
  const share = isLastTry ? new Stop(Infinity, stop.cancel) : reserving(stop, 0.7);
  const limit = isLastTry
    ? MOST_FRAGMENTS
    : Math.floor(Math.min(MOST_FRAGMENTS, stop.secondsLeft() * FRAGMENTS_PER_SECOND));
  const fragments = query.kernels.findFragments(fragmentQuery(query, roots, limit), share);
  if (fragments !== undefined) return collectIons(query, fragments, roots);
  stop.throwIfCancelled();
  if (limit === MOST_FRAGMENTS && !share.reached()) {
    throw new LimitError(
      `The peaks have more than ${MOST_FRAGMENTS} explanations; lower ppm or maxPeaks, or narrow elements`,
    );
  }
  const fewer = Math.max(RIVALS, Math.floor(roots.length / SLOTS / 20));
  return findIons(query, roots.subarray(0, fewer * SLOTS), stop);
}

/**
 * All candidates of one spectrum, with their graph. Each has a ceiling on its score from the start, which takes no edge
 * and no choice of fragments; `examine` gives it its own score and a first tree. Whoever builds this disposes of `graph`.
 */
export class ScoredCandidates {
  readonly vertices: Vertices;
  readonly graph: ScoredGraph;
  readonly peakTerms: PeakTerms;
  /** Per hypothesis. Both are −∞ where the time ran out before its ion was screened. */
  readonly ceilings: number[] = [];
  readonly estimates: number[] = [];
  /** The hypotheses that were screened. */
  readonly count: number = 0;
  /** False if the time ran out before every candidate was listed and bounded. */
  readonly complete: boolean;
  private readonly moleculeTerms: MoleculeTerms;
  private readonly ionTerms: IonTerms;
  private readonly adductTerms: AdductTerms[];
  private readonly screened: Float64Array;
  private readonly earlyScores: number[] = [];
  /** Bounds on the own scores. */
  private readonly ownHopes: number[] = [];
  private readonly states = new Map<number, RootState>();
  private readonly tally: Tally;
  /** What the kernel saw of the root that it glanced at last. */
  private readonly seen: Float64Array;

  constructor(
    query: PeakQuery,
    readonly hypotheses: Hypotheses,
    private readonly roots: Roots,
    stop: Stop,
  ) {
    const { kernels, conditions, peaks } = query;
    const ions = findIons(query, roots.formulas, stop);
    this.peakTerms = new PeakTerms(query);
    const { gains } = this.peakTerms;
    const scores = kernels.scoreFragments(ions, fragmentTables(query, this.peakTerms, ions.ratings));
    const vertices = toVertices(query, ions, scores);
    const intensities = new Float64Array(peaks.map(({ relativeIntensity }) => Math.sqrt(relativeIntensity)));
    this.vertices = vertices;
    this.moleculeTerms = new MoleculeTerms(query, hypotheses);
    this.ionTerms = new IonTerms(vertices, gains, intensities);
    this.adductTerms = conditions.adducts.map((adduct) => new AdductTerms(vertices, gains, intensities, adduct));
    this.tally = new Tally(conditions.model.weights);
    this.seen = new Float64Array(FIRST_CHOICE + 2 * peaks.length);
    this.graph = kernels.createScoredGraph(graphInput(vertices, gains, intensities));
    this.screened = this.graph.screen(ions.formulas.subarray(ions.firstRoot * SLOTS), reserving(stop, 0.3));
    this.count = this.boundAll();
    this.complete = hypotheses.complete && this.count === hypotheses.adductOf.length;
  }

  /** Lowers a ceiling by the best edges into the peaks, as far as it takes to get below `floor`, and returns it. */
  refine(hypothesis: number, floor: number, stop: Stop): number {
    const hope = this.ownHopes[hypothesis];
    this.ceilings[hypothesis] = hope + this.graph.refine(this.roots.rootOf[hypothesis], floor - hope, stop);
    return this.ceilings[hypothesis];
  }

  examine(hypothesis: number): Entry {
    const { tally, seen } = this;
    const root = this.roots.rootOf[hypothesis];
    this.addLate(tally, hypothesis, this.choicesOf(root));
    const own = this.earlyScores[hypothesis] + tally.take() + seen[DIFFERENCES];
    let state = this.states.get(root);
    if (state === undefined) {
      const { gains } = this.peakTerms;
      let weight = 0;
      for (let peak = 0; peak < gains.length; peak++)
        weight += gains[peak] * Math.max(seen[FIRST_CHOICE + gains.length + peak], 0);
      state = { root, links: undefined, weight, upperBound: seen[TREE_BOUND], hasGreedyTree: false, optimal: false };
      this.states.set(root, state);
    }
    return { hypothesis, adduct: this.adductTerms[this.hypotheses.adductOf[hypothesis]].adduct, own, state };
  }

  /** The root's likeliest fragment for each peak that it has one for. */
  choicesOf(root: number): number[] {
    const { seen } = this;
    this.graph.glance(root, seen);
    const chosen: number[] = [];
    for (let at = FIRST_CHOICE, end = at + this.vertices.peaks.length; at < end; at++)
      if (seen[at] >= 0) chosen.push(seen[at] | 0);
    return chosen;
  }

  /** The edges of the best tree known, as pairs of parent and child. */
  linksOf({ root, links }: RootState): ArrayLike<number> {
    if (links !== undefined) return links;
    const { peaks, peakOf, firstRoot } = this.vertices;
    const isGainful = (fragment: number): boolean => this.seen[FIRST_CHOICE + peaks.length + peakOf[fragment]] > 0;
    return this.choicesOf(root)
      .filter(isGainful)
      .flatMap((fragment) => [firstRoot + root, fragment]);
  }

  /** All of a candidate's own score but the differences of its choices. */
  addOwn(tally: Tally, hypothesis: number, chosen: readonly number[]): void {
    this.addMolecule(tally, hypothesis);
    this.adductTerms[this.hypotheses.adductOf[hypothesis]].addSpectrum(tally);
    this.addIon(tally, this.roots.rootOf[hypothesis]);
    this.addLate(tally, hypothesis, chosen);
  }

  private addMolecule(tally: Tally, hypothesis: number): void {
    this.moleculeTerms.add(tally, hypothesis);
    this.adductTerms[this.hypotheses.adductOf[hypothesis]].addMolecule(tally, this.hypotheses.molecules, hypothesis);
  }

  private addIon(tally: Tally, root: number): void {
    const at = root * SCREEN_VALUES;
    this.ionTerms.addEarly(tally, root, this.screened[at + EXPLAINED], this.screened[at + INTENSITY]);
  }

  private addLate(tally: Tally, hypothesis: number, chosen: readonly number[]): void {
    const { molecules, adductOf } = this.hypotheses;
    const root = this.roots.rootOf[hypothesis];
    this.ionTerms.addLate(tally, root, chosen);
    this.adductTerms[adductOf[hypothesis]].addFragments(tally, molecules, hypothesis, root, chosen);
  }

  /** Returns how many hypotheses were screened. */
  private boundAll(): number {
    const { tally, screened, adductTerms } = this;
    const { adductOf } = this.hypotheses;
    const adductScores = adductTerms.map((terms) => {
      terms.addSpectrum(tally);
      return tally.take();
    });
    let count = 0;
    for (let hypothesis = 0; hypothesis < adductOf.length; hypothesis++) {
      const root = this.roots.rootOf[hypothesis];
      const at = root * SCREEN_VALUES;
      if (at >= screened.length) {
        for (const list of [this.earlyScores, this.ownHopes, this.estimates, this.ceilings]) list.push(-Infinity);
        continue;
      }
      this.addMolecule(tally, hypothesis);
      this.addIon(tally, root);
      const early = tally.take() + adductScores[adductOf[hypothesis]];
      const explained = screened[at + EXPLAINED];
      const late = this.ionTerms.lateHope(root, explained) + adductTerms[adductOf[hypothesis]].fragmentHope(explained);
      this.earlyScores.push(early);
      this.estimates.push(early + screened[at + VALUE]);
      this.ownHopes.push(early + late + screened[at + DIFFERENCE_BOUND] + ROUNDING_MARGIN);
      this.ceilings.push(this.ownHopes[hypothesis] + screened[at + BOUND]);
      count++;
    }
    return count;
  }
}

export function scoreCandidates(query: PeakQuery, stop: Stop): ScoredCandidates {
  const hypotheses = findHypotheses(query, reserving(stop, 0.4));
  return new ScoredCandidates(query, hypotheses, findRoots(hypotheses, query), stop);
}
