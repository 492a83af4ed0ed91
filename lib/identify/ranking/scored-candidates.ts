import { chemistryEngine } from '../../engine/chemistry.js';
import { type ScoredGraph, SLOTS } from '../../engine/chemistry-kernels.js';
import type { EngineChoice } from '../../engine/engine.js';
import { LimitError } from '../../support/errors.js';
import { Stop } from '../../support/stop.js';
import { ElementSlots } from '../candidates/element-slots.js';
import { alphabetOf, type CompoundQuery, findHypotheses, findRoots, type Hypothesis } from '../candidates/formulas.js';
import { collectVertices, fragmentQuery, type Link, type Vertices } from '../graph/fragments.js';
import { CandidateTerms } from '../scoring/candidate-terms.js';
import { FragmentTerms } from '../scoring/fragment-terms.js';
import { lossInput } from '../scoring/loss-tables.js';
import { Tally } from '../scoring/tally.js';
import type { Conditions } from '../spectrum/conditions.js';
import { type PreparedPeaks, preparePeaks } from '../spectrum/peaks.js';
import { findPrecursor } from '../spectrum/precursor.js';
import type { Spectrum, Warn } from '../spectrum/spectrum.js';
import { RIVALS } from './confidence.js';

/** What is known so far of one ion's best tree. */
export interface RootState {
  readonly root: number;
  /** Parents first. Absent while the best tree known has nothing but edges from the root. */
  links?: readonly Link[];
  weight: number;
  upperBound: number;
  optimal: boolean;
}

export interface Entry {
  readonly hypothesis: Hypothesis;
  /** The score apart from the tree. */
  readonly own: number;
  readonly state: RootState;
}

/** All candidates of one spectrum, scored and bounded, with their graph. Whoever builds it must dispose of the graph. */
export interface ScoredCandidates {
  readonly prepared: PreparedPeaks;
  readonly vertices: Vertices;
  readonly graph: ScoredGraph;
  readonly gains: Float64Array;
  readonly choices: Int32Array;
  readonly directScores: Float64Array;
  readonly fragmentTerms: FragmentTerms;
  readonly candidateTerms: CandidateTerms;
  readonly entries: readonly Entry[];
  /** False if the time ran out before every candidate was listed and bounded. */
  readonly complete: boolean;
}

export interface Preparation extends CompoundQuery {
  readonly prepared: PreparedPeaks;
}

export function prepare(
  spectrum: Spectrum,
  conditions: Conditions,
  engine: EngineChoice | undefined,
  warn: Warn,
): Preparation {
  const precursor = findPrecursor(spectrum, conditions, warn);
  const own = conditions.formula
    ? Object.keys(conditions.formula)
    : alphabetOf({ conditions, precursor }).map(({ symbol }) => symbol);
  const slots = new ElementSlots([...own, ...conditions.adducts.flatMap(({ change }) => Object.keys(change))]);
  return {
    conditions,
    precursor,
    slots,
    kernels: chemistryEngine(engine),
    prepared: preparePeaks(spectrum, conditions, precursor),
  };
}

const MOST_FRAGMENTS = 2_000_000;
/** No stage leaves more than this unused for later ones, so that a generous limit is never cut short by much. */
const MOST_RESERVE_SECONDS = 1;

/** Keeps a part of the time that is left for the later stages, so that a time limit still ends with trees. */
function reserving(stop: Stop, part: number): Stop {
  const left = stop.secondsLeft();
  return new Stop(left - Math.min(left * part, MOST_RESERVE_SECONDS), stop.cancel);
}

/** About how many fragments can be scored in a second, which no stop interrupts. */
const FRAGMENTS_PER_SECOND = 400_000;

/** Where the time does not suffice for all roots, only the first ones get vertices. */
function findVertices(preparation: Preparation, roots: Uint8Array, stop: Stop): Vertices {
  const { prepared, ...compound } = preparation;
  const isLastTry = roots.length <= RIVALS * SLOTS;
  const share = isLastTry ? new Stop(Infinity, stop.cancel) : reserving(stop, 0.7);
  const limit = isLastTry
    ? MOST_FRAGMENTS
    : Math.floor(Math.min(MOST_FRAGMENTS, stop.secondsLeft() * FRAGMENTS_PER_SECOND));
  const fragments = compound.kernels.findFragments({ ...fragmentQuery(compound, prepared, roots), limit }, share);
  if (fragments !== undefined) return collectVertices(compound, prepared, fragments, roots);
  stop.throwIfCancelled();
  if (limit === MOST_FRAGMENTS && !share.reached()) {
    throw new LimitError(
      `The peaks have more than ${MOST_FRAGMENTS} explanations; lower ppm or maxPeaks, or narrow elements`,
    );
  }
  const fewer = Math.max(RIVALS, Math.floor(roots.length / SLOTS / 20));
  return findVertices(preparation, roots.subarray(0, fewer * SLOTS), stop);
}

export function scoreCandidates(preparation: Preparation, stop: Stop): ScoredCandidates {
  const hypotheses = findHypotheses(preparation, reserving(stop, 0.4));
  const { formulas, rootOf } = findRoots(hypotheses.list, preparation.slots);
  const vertices = findVertices(preparation, formulas, stop);
  const fragmentTerms = new FragmentTerms(vertices);
  const gains = fragmentTerms.gains();
  const graph = preparation.kernels.createScoredGraph({
    ...vertices,
    ...lossInput(vertices),
    scores: fragmentTerms.scores(),
    gains,
  });
  const { bounds, choices, directScores, differenceScores } = graph.screen(reserving(stop, 0.3));

  const peaks = gains.length;
  const candidateTerms = new CandidateTerms(vertices, gains, choices);
  const tally = new Tally(preparation.conditions.model.weights);
  const ionScores = new Float64Array(bounds.length);
  const states = Array.from(bounds, (upperBound, root): RootState => {
    candidateTerms.addIon(tally, root);
    ionScores[root] = tally.take() + differenceScores[root];
    let weight = 0;
    for (let peak = 0; peak < peaks; peak++) weight += gains[peak] * Math.max(directScores[root * peaks + peak], 0);
    return { root, weight, upperBound, optimal: false };
  });
  const entries: Entry[] = [];
  for (const [place, hypothesis] of hypotheses.list.entries()) {
    if (rootOf[place] >= states.length) continue;
    candidateTerms.addMolecule(tally, hypothesis);
    entries.push({ hypothesis, own: tally.take() + ionScores[rootOf[place]], state: states[rootOf[place]] });
  }
  const complete = hypotheses.complete && entries.length === hypotheses.list.length;
  return {
    prepared: preparation.prepared,
    vertices,
    graph,
    gains,
    choices,
    directScores,
    fragmentTerms,
    candidateTerms,
    entries,
    complete,
  };
}

export function scoreOf({ own, state }: Entry): number {
  return own + state.weight;
}

/** The edges of the best tree known. */
export function linksOf(
  { vertices, choices, directScores }: ScoredCandidates,
  { root, links }: RootState,
): readonly Link[] {
  if (links !== undefined) return links;
  const start = root * vertices.peaks.length;
  const gainful = [...choices.subarray(start, start + vertices.peaks.length)].filter(
    (_, peak) => directScores[start + peak] > 0,
  );
  return gainful.reverse().map((fragment) => [vertices.firstRoot + root, fragment]);
}
