import { formatAlphabet } from '../../chemistry/alphabet.js';
import { formatFormula } from '../../chemistry/formula.js';
import { resolveEngine } from '../../engine/select.js';
import { LimitError } from '../../support/errors.js';
import type { Stop } from '../../support/stop.js';
import { alphabetOf } from '../candidates/formulas.js';
import { DEFAULT_TOP, type IdentifyOptions } from '../options.js';
import type { IdentifyResult, IdentifySettings } from '../result.js';
import { polarityOf } from '../spectrum/adducts.js';
import { annotateCandidate, toTallest } from './annotation.js';
import { confidences, RIVALS } from './confidence.js';
import { Ranker } from './ranker.js';
import { type Preparation, type ScoredCandidates, scoreCandidates, scoreOf } from './scored-candidates.js';

/** Each candidate lists every peak. */
const MOST_LISTED_PEAKS = 2_000_000;

type Outcome = Pick<
  IdentifyResult,
  'status' | 'message' | 'isotopePattern' | 'candidates' | 'noneOfThese' | 'othersUpperBound' | 'stats'
>;

export function settingsOf(preparation: Preparation, options: IdentifyOptions): IdentifySettings {
  const { conditions } = preparation;
  return {
    polarity: polarityOf(conditions.charge),
    adducts: conditions.adducts.map(({ name }) => name),
    elements: conditions.formula ? Object.keys(conditions.formula).join('') : formatAlphabet(alphabetOf(preparation)),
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

async function rank(scored: ScoredCandidates, options: IdentifyOptions, stop: Stop): Promise<Outcome> {
  const { conditions } = scored.vertices;
  const isGlobal = options.strategy === 'global';
  const top = isGlobal ? 1 : (options.top ?? DEFAULT_TOP);
  const ranker = new Ranker(scored, options.engine, stop);
  if (scored.entries.length > 0)
    await (isGlobal ? ranker.solveGlobal(RIVALS) : ranker.solveCandidates(Math.max(top, RIVALS)));
  stop.throwIfCancelled();

  const ranking = ranker.ranking();
  const chances = confidences(ranking.slice(0, Math.max(top, RIVALS)).map(scoreOf), conditions.model.source.confidence);
  const others = ranking
    .slice(top)
    .reduce((bound, { own, state }) => Math.max(bound, own + Math.max(state.upperBound, state.weight)), -Infinity);
  const found = {
    isotopePattern: toTallest(scored.vertices.precursor.pattern),
    noneOfThese:
      conditions.formula || ranking.length === 0
        ? null
        : chances.slice(0, top).reduce((rest, chance) => rest - chance, 1),
    candidates: ranking
      .slice(0, top)
      .map((entry, place) => annotateCandidate(scored, entry, place + 1, conditions.formula ? null : chances[place])),
    othersUpperBound: scored.complete && others > -Infinity ? others : null,
    stats: { candidates: ranking.length, graphsSolved: ranker.graphsSolved, edges: ranker.edges, seconds: 0 },
  };
  if (!ranker.isProven(top)) {
    const stage = scored.complete ? 'the ranking was proven' : 'all candidates were seen';
    return { ...found, status: 'time-limit', message: `The time ran out before ${stage}` };
  }
  if (ranking.length === 0) return { ...found, status: 'no-candidates', message: whyNoCandidates(scored.vertices) };
  return { ...found, status: 'optimal', message: null };
}

/** Ranks the candidates of a prepared compound. Throws a LimitError if it is too large. */
export async function rankCompound(preparation: Preparation, options: IdentifyOptions, stop: Stop): Promise<Outcome> {
  const peaks = preparation.prepared.all.length;
  if (peaks * (options.top ?? DEFAULT_TOP) > MOST_LISTED_PEAKS) {
    throw new LimitError(`${peaks} peaks are too many to list for each candidate; lower top`);
  }
  const scored = scoreCandidates(preparation, stop);
  try {
    return await rank(scored, options, stop);
  } finally {
    scored.graph.dispose();
  }
}
