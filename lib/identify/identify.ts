import { formatAlphabet } from '../chemistry/alphabet.js';
import { formatFormula } from '../chemistry/formula.js';
import { resolveEngine } from '../engine/select.js';
import { checkIsObject } from '../support/check.js';
import { InputError, LimitError, OptionError } from '../support/errors.js';
import { Stop } from '../support/stop.js';
import { alphabetOf } from './candidates.js';
import { describeCandidate } from './describe.js';
import { emptyResult, failedResult } from './empty-result.js';
import { checkIdentifyOptions, DEFAULT_TOP, type IdentifyOptions } from './options.js';
import { buildProblem, type Preparation, type Problem, prepare, scoreOf } from './problem.js';
import { Ranker } from './ranker.js';
import type { IdentifyResult, IdentifySettings } from './result.js';
import { confidences, RIVALS } from './scoring/confidence.js';
import { polarityOf, setUp } from './setup.js';
import type { Spectrum } from './spectrum.js';

/** Each candidate lists every peak. */
const MOST_LISTED_PEAKS = 2_000_000;

type Outcome = Pick<IdentifyResult, 'status' | 'message' | 'candidates' | 'othersUpperBound' | 'stats'>;

function settingsOf(preparation: Preparation, options: IdentifyOptions): IdentifySettings {
  const { setup } = preparation;
  return {
    polarity: polarityOf(setup.charge),
    adducts: setup.adducts.map(({ name }) => name),
    elements: setup.formula ? Object.keys(setup.formula).join('') : formatAlphabet(alphabetOf(preparation)),
    ppm: setup.precursorPpm,
    fragmentPpm: setup.fragmentPpm,
    instrument: setup.instrument,
    strategy: options.strategy ?? 'candidates',
    engine: resolveEngine(options.engine),
  };
}

export function whyNoCandidates({ setup, precursor }: Pick<Preparation, 'setup' | 'precursor'>): string {
  const adducts = setup.adducts.map(({ name }) => name).join(', ');
  if (setup.formula)
    return `${formatFormula(setup.formula)} does not fit the precursor m/z ${precursor.mz} as ${adducts}`;
  return `No formula fits the precursor m/z ${precursor.mz} within ${setup.precursorPpm} ppm as ${adducts}; check the adduct, ppm and elements`;
}

async function rank(problem: Problem, options: IdentifyOptions, stop: Stop): Promise<Outcome> {
  const { setup } = problem.vertices;
  const isGlobal = options.strategy === 'global';
  const top = isGlobal ? 1 : (options.top ?? DEFAULT_TOP);
  const ranker = new Ranker(problem, options.engine, stop);
  if (problem.entries.length > 0)
    await (isGlobal ? ranker.solveGlobal(RIVALS) : ranker.solveCandidates(Math.max(top, RIVALS)));
  stop.throwIfCancelled();

  const ranking = ranker.ranking();
  const chances = confidences(ranking.slice(0, Math.max(top, RIVALS)).map(scoreOf), setup.model.source.confidence);
  const others = ranking
    .slice(top)
    .reduce((bound, { own, state }) => Math.max(bound, own + Math.max(state.upperBound, state.weight)), -Infinity);
  const found = {
    candidates: ranking
      .slice(0, top)
      .map((entry, place) => describeCandidate(problem, entry, place + 1, setup.formula ? null : chances[place])),
    othersUpperBound: problem.complete && others > -Infinity ? others : null,
    stats: { candidates: ranking.length, graphsSolved: ranker.graphsSolved, edges: ranker.edges, seconds: 0 },
  };
  if (!ranker.isProven(top)) {
    const stage = problem.complete ? 'the ranking was proven' : 'all candidates were seen';
    return { ...found, status: 'time-limit', message: `The time ran out before ${stage}` };
  }
  if (ranking.length === 0) return { ...found, status: 'no-candidates', message: whyNoCandidates(problem.vertices) };
  return { ...found, status: 'optimal', message: null };
}

/** Throws an OptionError unless both arguments make sense, whatever the spectrum holds. */
export function checkArguments(spectrum: Spectrum, options: IdentifyOptions): void {
  checkIsObject('the spectrum', spectrum);
  checkIdentifyOptions(options);
}

/** As `identify`, with the time limit taken from `stop`. A cancel throws an AbortError. */
export async function identifyUntil(spectrum: Spectrum, options: IdentifyOptions, stop: Stop): Promise<IdentifyResult> {
  const start = performance.now();
  checkArguments(spectrum, options);
  stop.throwIfCancelled();
  let result = emptyResult(spectrum);
  if (spectrum.error !== undefined) return { ...result, status: 'error', message: String(spectrum.error) };

  const warnings = [...result.warnings];
  const warn = (message: string): void => void warnings.push(message);
  let problem: Problem | undefined;
  try {
    const preparation = prepare(spectrum, setUp(spectrum, options, warn), options.engine, warn);
    result = { ...result, settings: settingsOf(preparation, options), peaks: preparation.prepared.all };
    if (result.peaks.length * (options.top ?? DEFAULT_TOP) > MOST_LISTED_PEAKS) {
      throw new LimitError(`${result.peaks.length} peaks are too many to list for each candidate; lower top`);
    }
    problem = buildProblem(preparation, stop);
    result = { ...result, ...(await rank(problem, options, stop)) };
  } catch (error) {
    // The options were checked, so a wrong one is among the record's own settings.
    if (!(error instanceof InputError || error instanceof OptionError)) throw error;
    result = { ...result, status: 'error', message: failedResult(spectrum, error.message).message };
  } finally {
    problem?.graph.dispose();
  }
  return { ...result, warnings, stats: { ...result.stats, seconds: (performance.now() - start) / 1000 } };
}

/**
 * Ranks the molecular formulas of one compound, each with its optimal fragmentation tree, on the calling thread.
 * A compound that is unreadable, unsupported or too large gives a result with the status `error`.
 *
 * @throws OptionError for a wrong option.
 * @example (await identify({ precursorMz: 195.0877, adduct: '[M+H]+', peaks }, { top: 3 })).candidates[0].formula
 */
export async function identify(spectrum: Spectrum, options: IdentifyOptions = {}): Promise<IdentifyResult> {
  checkArguments(spectrum, options);
  return identifyUntil(spectrum, options, new Stop(options.timeLimit));
}
