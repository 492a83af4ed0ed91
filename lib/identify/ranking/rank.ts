import { formatAlphabet } from '../../chemistry/alphabet.js';
import { formatFormula } from '../../chemistry/formula.js';
import { resolveEngine } from '../../engine/select.js';
import { LimitError } from '../../support/errors.js';
import type { Stop } from '../../support/stop.js';
import { DEFAULT_TOP, FIRST_TREE_ONLY, type IdentifyOptions, type RankOptions } from '../options.js';
import type { Candidate, IdentifyResult, IdentifySettings } from '../result.js';
import { polarityOf } from '../spectrum/adducts.js';
import { annotateCandidates, toTallest } from './annotation.js';
import { likelyCause, toleranceCause } from './causes.js';
import { chanceOfNone, confidences, NO_DOUBT, RIVALS } from './confidence.js';
import { doubtOf } from './evidence.js';
import type { Preparation } from './preparation.js';
import { Ranker } from './ranker.js';
import { type ScoredCandidates, scoreCandidates, scoreOf } from './scored-candidates.js';

/** Each candidate lists every peak. */
const MOST_LISTED_PEAKS = 2_000_000;
/** From this chance on that none of the rivals is right, a warning names the likely cause. */
const WARNED_CHANCE = 0.5;

type Outcome = Pick<
  IdentifyResult,
  'status' | 'message' | 'isotopePattern' | 'candidates' | 'noneOfThese' | 'othersUpperBound' | 'stats'
>;

export function settingsOf(preparation: Preparation, options: IdentifyOptions): IdentifySettings {
  const { conditions } = preparation;
  return {
    polarity: polarityOf(conditions.charge),
    adducts: conditions.adducts.map(({ name }) => name),
    elements: conditions.formula
      ? Object.keys(conditions.formula).join('')
      : formatAlphabet(preparation.elements.alphabet),
    ppm: conditions.precursorPpm,
    fragmentPpm: conditions.fragmentPpm,
    instrument: conditions.instrument,
    strategy: options.strategy ?? 'candidates',
    engine: resolveEngine(options.engine),
  };
}

export function whyNoCandidates({ conditions, precursor }: Pick<Preparation, 'conditions' | 'precursor'>): string {
  const adducts = conditions.adducts.map(({ name }) => name).join(', ');
  if (conditions.formula)
    return `${formatFormula(conditions.formula)} does not fit the precursor m/z ${precursor.mz} as ${adducts}`;
  return `No formula fits the precursor m/z ${precursor.mz} within ${conditions.precursorPpm} ppm as ${adducts}; check the adduct, ppm and elements`;
}

async function warnOfNone(
  preparation: Preparation,
  best: Candidate | undefined,
  isOutside: boolean,
  options: IdentifyOptions,
  stop: Stop,
): Promise<void> {
  const cause =
    (await toleranceCause(preparation, best, options, stop)) ?? (best && likelyCause(preparation, best, isOutside));
  if (cause !== undefined) preparation.warn(cause);
}

function total(chances: readonly number[], count: number): number {
  return chances.slice(0, count).reduce((sum, chance) => sum + chance, 0);
}

async function rank(
  preparation: Preparation,
  scored: ScoredCandidates,
  options: RankOptions,
  stop: Stop,
): Promise<Outcome> {
  const { conditions, precursor } = preparation;
  const { confidence } = conditions.model.source;
  const isGlobal = options.strategy === 'global';
  const top = isGlobal ? 1 : (options.top ?? DEFAULT_TOP);
  const ranker = new Ranker(scored, options.engine, stop);
  if (scored.count > 0) await (isGlobal ? ranker.solveGlobal(RIVALS) : ranker.solveCandidates(Math.max(top, RIVALS)));
  stop.throwIfCancelled();

  const ranking = ranker.ranking(Math.max(top, RIVALS));
  const listed = ranking.slice(0, top);
  const candidates = annotateCandidates(scored, listed, options[FIRST_TREE_ONLY] ? 1 : top);
  const [best] = candidates;
  const { bound, isProven } = ranker.judge(listed);
  const isOpen = conditions.formula === undefined;
  const hasChances = isOpen && best !== undefined;
  const doubt = hasChances ? doubtOf(scored, ranking, best) : NO_DOUBT;
  const chances = confidences(ranking.map(scoreOf), doubt, confidence);
  const none = 1 - total(chances, RIVALS);
  if (isOpen && isProven && none >= WARNED_CHANCE)
    await warnOfNone(preparation, best, chanceOfNone(doubt) > none / 2, options, stop);

  const found = {
    isotopePattern: toTallest(precursor.pattern),
    noneOfThese: hasChances ? 1 - total(chances, top) : null,
    candidates: hasChances
      ? candidates.map((candidate, place) => ({ ...candidate, confidence: chances[place] }))
      : candidates,
    othersUpperBound: scored.complete && bound > -Infinity ? bound : null,
    stats: { candidates: scored.count, graphsSolved: ranker.graphsSolved, edges: ranker.edges, seconds: 0 },
  };
  if (!isProven) {
    const stage = scored.complete ? 'the ranking was proven' : 'all candidates were seen';
    return { ...found, status: 'time-limit', message: `The time ran out before ${stage}` };
  }
  if (best === undefined) return { ...found, status: 'no-candidates', message: whyNoCandidates(preparation) };
  return { ...found, status: 'optimal', message: null };
}

/** Ranks the candidates of a prepared compound. Throws a LimitError if it is too large. */
export async function rankCompound(preparation: Preparation, options: RankOptions, stop: Stop): Promise<Outcome> {
  const peaks = preparation.prepared.all.length;
  if (peaks * (options.top ?? DEFAULT_TOP) > MOST_LISTED_PEAKS) {
    throw new LimitError(`${peaks} peaks are too many to list for each candidate; lower top`);
  }
  const scored = scoreCandidates(preparation, stop);
  try {
    return await rank(preparation, scored, options, stop);
  } finally {
    scored.graph.dispose();
  }
}
