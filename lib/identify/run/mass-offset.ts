// Measures a run's mass offset. The light fragments give a first value (rough-offset.ts). With that taken out, a sample
// of the run is identified under a wide tolerance, and the errors left in its well-explained trees correct the value.
// The scoring favours small errors, so a correction falls short, and is repeated until it no longer moves.
// Precursors get an offset of their own: MS1 and MS2 are calibrated apart, and libraries state calculated ones.
// Each polarity is measured alone, since it has its own calibration; and what the trees leave may drift with time.
import { badOption } from '../../support/check.js';
import { identify } from '../identify.js';
import { checkIdentifyOptions, type IdentifyOptions, POLARITIES } from '../options.js';
import { type Level, offsetAt, ppmAt } from '../repair/offset.js';
import { recordedPolarity } from '../repair/polarity.js';
import type { Candidate, IdentifyResult } from '../result.js';
import type { MassOffset, Polarity, Spectrum } from '../spectrum/spectrum.js';
import { Calibrants, LEAST_FRAGMENTS, PEAKS_PER_CALIBRANT } from './calibrants.js';
import { type Centre, findCentre } from './centre.js';
import { type Drifts, driftAt, fitDrifts, shiftOffset, type TimedVote } from './drift.js';
import { type Errors, fitErrors, type MassVote, toTenths } from './offset-curve.js';
import { RoughOffset } from './rough-offset.js';
import { eachSpectrum, type Spectra, unlessBroken } from './spectra.js';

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

/** Of one polarity of a run. */
interface Calibration {
  readonly offset: MassOffset;
  readonly drifts?: Drifts;
}

/** What the trees of the calibrants say, with one calibration taken out. */
interface Trial {
  readonly tried: Calibration;
  /** The whole errors beside the drift, not what is left of them. */
  readonly fragments: Errors;
  readonly precursors: Errors;
  readonly drifts: Drifts;
  /** The sum of the trees' scores. */
  readonly score: number;
}

type Attempt = (calibration: Calibration) => Promise<Trial | undefined>;

function offsetAtTime({ offset, drifts = {} }: Calibration, time: unknown): MassOffset {
  return shiftOffset(offset, drifts, time);
}

function isWellExplained({ explainedPeaks, explainedIntensity }: Candidate): boolean {
  return explainedPeaks >= LEAST_FRAGMENTS && (explainedIntensity ?? 0) >= LEAST_EXPLAINED_INTENSITY;
}

/** Undefined if too few of the results have a good tree. */
function judge(results: readonly IdentifyResult[], tried: Calibration): Trial | undefined {
  const best = results.flatMap(({ candidates, retentionTime: time }) =>
    candidates
      .slice(0, 1)
      .filter(isWellExplained)
      .map(({ tree, score }) => ({ tree, score, time })),
  );
  if (best.length < LEAST_TREES) return undefined;
  type Tree = (typeof best)[number];
  const votesOf = ({ tree, time }: Tree, level: Level, drifts: Drifts = {}): MassVote[] => {
    const offset = offsetAtTime(tried, time);
    // The errors within one scan go together, so a large tree counts for less than its size.
    const [nodes, weight] = level === 'fragment' ? [tree.slice(1), tree.length ** -0.5] : [[tree[0]], 1];
    const drift = driftAt(drifts[level], time);
    return nodes.map(({ mz, massErrorPpm }) => ({ mz, ppm: ppmAt(offset, level, mz) + massErrorPpm - drift, weight }));
  };
  const fit = (level: Level, drifts: Drifts | undefined): Errors =>
    fitErrors(
      best.flatMap((one) => votesOf(one, level, drifts)),
      REACH[`${level}s`],
    );
  /** What each tree leaves beside the errors that all times have in common. */
  const leftOf = (level: Level): TimedVote[] => {
    const { ppm: typical, curve } = fit(level, tried.drifts);
    return best.flatMap((one) => {
      const left = votesOf(one, level).map(({ mz, ppm }) => ({
        ppm: ppm - (curve ? offsetAt(curve, mz) : typical),
        weight: 1,
      }));
      return one.time === null
        ? []
        : { time: one.time, ppm: (findCentre(left, REACH.fragments) as Centre).ppm, weight: 1 };
    });
  };
  const drifts = fitDrifts(leftOf('fragment'), leftOf('precursor'));
  const score = best.reduce((sum, one) => sum + Math.max(one.score, 0), 0);
  return { tried, fragments: fit('fragment', drifts), precursors: fit('precursor', drifts), drifts, score };
}

function scoreOf(trial: Trial | undefined): number {
  return trial?.score ?? -1;
}

/** Precursors are as far off as the light fragments, or not at all; and those may mislead, as in a run of salts. */
async function firstTrial(attempt: Attempt, roughPpm: number): Promise<Trial | undefined> {
  const alike = { precursorPpm: roughPpm, fragmentPpm: roughPpm };
  const others = [
    { precursorPpm: 0, fragmentPpm: roughPpm },
    { precursorPpm: 0, fragmentPpm: 0 },
  ];
  const offsets = [alike, ...(Math.abs(roughPpm) > REACH.precursors ? others : [])];
  const trials = await Promise.all(offsets.map((offset) => attempt({ offset })));
  return trials.reduce((best, trial) => (scoreOf(trial) > scoreOf(best) ? trial : best));
}

function calibrationOf({ precursors, fragments, drifts }: Trial): Calibration {
  const offset = {
    precursorPpm: toTenths(precursors.ppm),
    fragmentPpm: toTenths(fragments.ppm),
    ...(precursors.curve && { precursorCurve: precursors.curve }),
    ...(fragments.curve && { fragmentCurve: fragments.curve }),
  };
  return { offset, drifts };
}

function hasSettled({ tried, precursors, fragments, drifts }: Trial): boolean {
  const { precursorPpm, fragmentPpm, fragmentCurve } = tried.offset;
  const moves = [
    precursors.ppm - precursorPpm,
    fragments.ppm - fragmentPpm,
    ...(drifts.fragment ?? []).map(({ time, ppm }) => ppm - driftAt(tried.drifts?.fragment, time)),
  ];
  return moves.every((move) => Math.abs(move) < SETTLED) && (!fragments.curve || fragmentCurve !== undefined);
}

async function settle(attempt: Attempt, first: Trial): Promise<Trial> {
  let trial = first;
  for (let round = 1; round < MOST_ROUNDS && !hasSettled(trial); round++) {
    const next = await attempt(calibrationOf(trial));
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

/** The first trial of the calibrants as ions of one polarity, and the way to further ones. */
async function begin(
  calibrants: Calibrants,
  polarity: Polarity,
  options: RecalibrateOptions,
): Promise<{ start: Trial | undefined; roughPpm: number; attempt: Attempt }> {
  const { identify: identifyOne = identify, ...given } = options;
  const rough = new RoughOffset({ ...given, polarity });
  for (const spectrum of calibrants.all()) rough.add(spectrum);
  const roughPpm = toTenths(rough.estimate()?.ppm ?? 0);
  const search = { ...given, top: 1, ppm: SEARCH_PPM, maxPeaks: PEAKS_PER_CALIBRANT, strategy: undefined };
  const attemptOn =
    (sample: readonly Spectrum[]): Attempt =>
    async (tried) => {
      const spectra = sample.map((one) => ({ ...one, polarity, massOffset: offsetAtTime(tried, one.retentionTime) }));
      return judge(await Promise.all(spectra.map((spectrum) => identifyOne(spectrum, search))), tried);
    };
  const chosen = calibrants.chosen();
  return {
    start: await firstTrial(attemptOn(chosen.slice(0, LIGHTEST)), roughPpm),
    roughPpm,
    attempt: attemptOn(chosen),
  };
}

/** Records that state no polarity are tried as both: the two electrons between them would pass for an offset. */
async function calibrate(
  calibrants: Calibrants,
  polarity: Polarity | undefined,
  options: RecalibrateOptions,
): Promise<Calibration | undefined> {
  const beginnings = await Promise.all(
    (polarity ? [polarity] : POLARITIES).map((one) => begin(calibrants, one, options)),
  );
  const { start, roughPpm, attempt } = beginnings.reduce((best, one) =>
    scoreOf(one.start) > scoreOf(best.start) ? one : best,
  );
  const guess = start ? calibrationOf(start) : { offset: { precursorPpm: roughPpm, fragmentPpm: roughPpm } };
  const first = calibrants.chosen().length > LIGHTEST ? await attempt(guess) : start;
  if (!first) return undefined;
  const last = await settle(attempt, first);
  const { offset, drifts = {} } = calibrationOf(last);
  const fragmentPpm = drifts.fragment ? offset.fragmentPpm : unlessNear(0, last.fragments);
  // There is far more evidence on the fragments, so precursors that agree with them take their value.
  const precursorPpm = (drifts.precursor || unlessNear(0, last.precursors)) && unlessNear(fragmentPpm, last.precursors);
  return { offset: { ...offset, precursorPpm, fragmentPpm }, drifts };
}

/** What was measured of a run. */
export interface RunOffsets {
  /** In the middle of the run, for the polarity that has the most calibrants. */
  readonly typical: MassOffset | null;
  of(spectrum: Spectrum): MassOffset | undefined;
}

/** @throws OptionError for a wrong option. */
export async function measureRun(spectra: Spectra, options: RecalibrateOptions): Promise<RunOffsets> {
  checkIdentifyOptions(options);
  const { identify: identifyOne = identify, ...given } = options;
  if (typeof identifyOne !== 'function') throw badOption('identify', 'a function', identifyOne);
  const polarityOf = (spectrum: Spectrum): Polarity | undefined => {
    const stated = given.forcePolarity ?? unlessBroken(() => recordedPolarity(spectrum)) ?? given.polarity;
    return POLARITIES.find((polarity) => polarity === stated);
  };
  const groups = new Map<Polarity | undefined, Calibrants>();
  for await (const spectrum of eachSpectrum(spectra)) {
    const polarity = polarityOf(spectrum);
    if (!groups.has(polarity)) groups.set(polarity, new Calibrants(given));
    groups.get(polarity)?.add(spectrum);
  }
  const calibrations = new Map<Polarity | undefined, Calibration>();
  for (const [polarity, calibrants] of [...groups].sort(([, a], [, b]) => b.all().length - a.all().length)) {
    const calibration = await calibrate(calibrants, polarity, options);
    if (calibration) calibrations.set(polarity, calibration);
  }
  const [main] = calibrations.values();
  return {
    typical: main?.offset ?? null,
    of(spectrum): MassOffset | undefined {
      const polarity = polarityOf(spectrum);
      // In a run of one polarity, a few records may lack it.
      const calibration = calibrations.get(polarity) ?? (!polarity && groups.size === 2 ? main : undefined);
      return calibration && offsetAtTime(calibration, spectrum.retentionTime);
    },
  };
}

/**
 * The typical mass offset of one run, from the trees of up to 120 of its spectra; null if too few of them have a good
 * one. Set it as the `massOffset` of each spectrum, or use `recalibrate`, which also follows a drift and both polarities.
 * It finds offsets of up to about 50 ppm, reads `spectra` to the end in constant memory, and gives the same value each time.
 *
 * @param options Those that `identify` will get, for the adducts, the polarity and the elements.
 * @throws OptionError for a wrong option.
 */
export async function findMassOffset(spectra: Spectra, options: RecalibrateOptions = {}): Promise<MassOffset | null> {
  return (await measureRun(spectra, options)).typical;
}
