// Measures a run's mass offset. The light fragments give a first value (rough-offset.ts). With that taken out, a sample
// of the run is identified under a wide tolerance, and the errors left in its well-explained trees correct the value.
// The scoring favours small errors, so a correction falls short, and is repeated until it no longer moves.
// Precursors get an offset of their own: MS1 and MS2 are calibrated apart, and libraries state calculated ones.
import { badOption } from '../../support/check.js';
import { identify } from '../identify.js';
import { checkIdentifyOptions, type IdentifyOptions } from '../options.js';
import { type Level, ppmAt } from '../repair/offset.js';
import type { Candidate, IdentifyResult, TreeNode } from '../result.js';
import type { MassOffset, Spectrum } from '../spectrum/spectrum.js';
import { Calibrants, LEAST_FRAGMENTS, PEAKS_PER_CALIBRANT } from './calibrants.js';
import { type Errors, fitErrors, type MassVote, toTenths } from './offset-curve.js';
import { RoughOffset } from './rough-offset.js';
import { eachSpectrum, type Spectra } from './spectra.js';

/** The tolerance under which calibrants are identified. */
const SEARCH_PPM = 25;
/** How far from an offset, in ppm, the errors of right formulas lie. */
const REACH = { fragments: 15, precursors: 8 };
/** The first trials are on so many of the lightest calibrants: heavy ions have a formula for any offset. */
const LIGHTEST = 40;
const MOST_ROUNDS = 3;
/** In ppm. A smaller correction ends the rounds. */
const SETTLED = 0.7;
const LEAST_EXPLAINED_INTENSITY = 0.5;
const LEAST_TREES = 3;
/** An offset is taken for none below this many ppm, or this many standard errors. */
const NEGLIGIBLE = { ppm: 0.5, errors: 2.5 };

export interface RecalibrateOptions extends IdentifyOptions {
  /** What identifies the sampled spectra, such as a pool's `identify`. By default, the calling thread does. */
  readonly identify?: (spectrum: Spectrum, options: IdentifyOptions) => Promise<IdentifyResult>;
}

/** What the trees of the calibrants say, with one offset taken out. */
interface Trial {
  readonly tried: MassOffset;
  /** The whole errors, not what is left of them. */
  readonly fragments: Errors;
  readonly precursors: Errors;
  /** The sum of the trees' scores. */
  readonly score: number;
}

type Attempt = (offset: MassOffset) => Promise<Trial | undefined>;

function isWellExplained({ explainedPeaks, explainedIntensity }: Candidate): boolean {
  return explainedPeaks >= LEAST_FRAGMENTS && (explainedIntensity ?? 0) >= LEAST_EXPLAINED_INTENSITY;
}

/** Undefined if too few of the results have a good tree. */
function judge(results: readonly IdentifyResult[], tried: MassOffset): Trial | undefined {
  const best = results.flatMap(({ candidates }) => candidates.slice(0, 1)).filter(isWellExplained);
  if (best.length < LEAST_TREES) return undefined;
  const voteOf = ({ mz, massErrorPpm }: TreeNode, level: Level, weight: number): MassVote => ({
    mz,
    ppm: ppmAt(tried, level, mz) + massErrorPpm,
    weight,
  });
  // The errors within one scan go together, so a large tree counts for less than its size.
  const ofFragments = best.flatMap(({ tree }) =>
    tree.slice(1).map((node) => voteOf(node, 'fragment', tree.length ** -0.5)),
  );
  const ofPrecursors = best.map(({ tree }) => voteOf(tree[0], 'precursor', 1));
  return {
    tried,
    fragments: fitErrors(ofFragments, REACH.fragments),
    precursors: fitErrors(ofPrecursors, REACH.precursors),
    score: best.reduce((sum, { score }) => sum + Math.max(score, 0), 0),
  };
}

/** Precursors are as far off as the light fragments, or not at all; and those may mislead, as in a run of salts. */
async function firstTrial(attempt: Attempt, roughPpm: number): Promise<Trial | undefined> {
  const alike = { precursorPpm: roughPpm, fragmentPpm: roughPpm };
  const others = [
    { precursorPpm: 0, fragmentPpm: roughPpm },
    { precursorPpm: 0, fragmentPpm: 0 },
  ];
  const trials = await Promise.all([alike, ...(Math.abs(roughPpm) > REACH.precursors ? others : [])].map(attempt));
  return trials.reduce((best, trial) => ((trial?.score ?? -1) > (best?.score ?? -1) ? trial : best));
}

function offsetOf({ precursors, fragments }: Trial): MassOffset {
  return {
    precursorPpm: toTenths(precursors.ppm),
    fragmentPpm: toTenths(fragments.ppm),
    ...(precursors.curve && { precursorCurve: precursors.curve }),
    ...(fragments.curve && { fragmentCurve: fragments.curve }),
  };
}

function hasSettled({ tried, precursors, fragments }: Trial): boolean {
  const moves = [precursors.ppm - tried.precursorPpm, fragments.ppm - tried.fragmentPpm];
  return moves.every((move) => Math.abs(move) < SETTLED) && (!fragments.curve || tried.fragmentCurve !== undefined);
}

async function settle(attempt: Attempt, first: Trial): Promise<Trial> {
  let trial = first;
  for (let round = 1; round < MOST_ROUNDS && !hasSettled(trial); round++) {
    const next = await attempt(offsetOf(trial));
    if (!next) break;
    trial = next;
  }
  return trial;
}

/** The measured value, unless it might as well be `expected`. */
function unlessNear(expected: number, { ppm, uncertainty, curve }: Errors): number {
  const isNear = !curve && Math.abs(ppm - expected) < Math.max(NEGLIGIBLE.ppm, NEGLIGIBLE.errors * uncertainty);
  return isNear ? expected : toTenths(ppm);
}

/**
 * The mass offset of one run, from the trees of up to 120 of its spectra; null if too few of them have a good one. Set
 * it as the `massOffset` of each spectrum, or use `recalibrate`. It finds offsets of up to about 50 ppm, reads `spectra` to
 * the end in constant memory, and gives the same value each time.
 *
 * @param options Those that `identify` will get, for the adducts, the polarity and the elements.
 * @throws OptionError for a wrong option.
 */
export async function findMassOffset(spectra: Spectra, options: RecalibrateOptions = {}): Promise<MassOffset | null> {
  checkIdentifyOptions(options);
  const { identify: identifyOne = identify, ...given } = options;
  if (typeof identifyOne !== 'function') throw badOption('identify', 'a function', identifyOne);
  const calibrants = new Calibrants(given);
  for await (const spectrum of eachSpectrum(spectra)) calibrants.add(spectrum);
  const rough = new RoughOffset(given);
  for (const spectrum of calibrants.all()) rough.add(spectrum);

  const chosen = calibrants.chosen();
  const search = { ...given, top: 1, ppm: SEARCH_PPM, maxPeaks: PEAKS_PER_CALIBRANT, strategy: undefined };
  const attemptOn =
    (sample: readonly Spectrum[]): Attempt =>
    async (massOffset) =>
      judge(await Promise.all(sample.map((spectrum) => identifyOne({ ...spectrum, massOffset }, search))), massOffset);
  const roughPpm = toTenths(rough.estimate()?.ppm ?? 0);
  const start = await firstTrial(attemptOn(chosen.slice(0, LIGHTEST)), roughPpm);
  const first =
    chosen.length > LIGHTEST
      ? await attemptOn(chosen)(start ? offsetOf(start) : { precursorPpm: roughPpm, fragmentPpm: roughPpm })
      : start;
  if (!first) return null;
  const last = await settle(attemptOn(chosen), first);
  const fragmentPpm = unlessNear(0, last.fragments);
  // There is far more evidence on the fragments, so precursors that agree with them take their value.
  const precursorPpm = unlessNear(0, last.precursors) && unlessNear(fragmentPpm, last.precursors);
  return { ...offsetOf(last), precursorPpm, fragmentPpm };
}
