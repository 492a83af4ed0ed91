import { chargedMz } from '../../chemistry/adduct.js';
import { formatAlphabet } from '../../chemistry/alphabet.js';
import { formatFormula } from '../../chemistry/formula.js';
import { resolveEngine } from '../../engine/select.js';
import { LimitError } from '../../support/errors.js';
import type { Stop } from '../../support/stop.js';
import { polarityOf } from '../adducts.js';
import { DEFAULT_TOP, FIRST_TREE_ONLY, type IdentifyOptions, type RankOptions } from '../options.js';
import type { Prepared } from '../prepared/prepare.js';
import type { IdentifyResult, IdentifySettings } from '../result.js';
import type { Warn } from '../spectrum/spectrum.js';
import { withSearch } from '../trees/open-search.js';
import { scoreOf } from '../trees/proof.js';
import type { TreeSearch } from '../trees/tree-search.js';
import { annotateCandidates, toTallest } from './annotation.js';
import { likelyCause, toleranceCause } from './causes.js';
import { chanceOfNone, confidences, judge, LEADERS, NO_JUDGEMENT } from './confidence.js';
import { confidenceInputs } from './confidence-inputs.js';
import { hasObjection } from './objections.js';

/** Each candidate lists every peak. */
const MOST_LISTED_PEAKS = 2_000_000;
/** From this chance on that none of the leaders is right, a warning names the likely cause. */
const WARNED_CHANCE = 0.5;

type Outcome = Pick<
  IdentifyResult,
  'status' | 'message' | 'isotopePattern' | 'candidates' | 'noneOfThese' | 'othersUpperBound' | 'stats'
>;

export function settingsOf(prepared: Prepared, options: IdentifyOptions): IdentifySettings {
  const { conditions } = prepared;
  return {
    polarity: polarityOf(conditions.charge),
    adducts: conditions.adducts.map(({ name }) => name),
    elements: conditions.formula
      ? Object.keys(conditions.formula).join('')
      : formatAlphabet(prepared.elements.alphabet),
    ppm: conditions.precursorPpm,
    fragmentPpm: conditions.fragmentPpm,
    instrument: conditions.instrument,
    strategy: options.strategy ?? 'candidates',
    engine: resolveEngine(options.engine),
  };
}

/** The m/z that formulas are fitted to, as it was measured. */
export function usedMz({ conditions, precursor }: Prepared, mz = precursor.mz): number {
  return chargedMz(mz, conditions.charge, conditions.charges);
}

export function whyNoCandidates(prepared: Prepared): string {
  const { conditions } = prepared;
  const adducts = conditions.adducts.map(({ name }) => name).join(', ');
  if (conditions.formula)
    return `${formatFormula(conditions.formula)} does not fit the precursor m/z ${usedMz(prepared)} as ${adducts}`;
  return `No formula fits the precursor m/z ${usedMz(prepared)} within ${conditions.precursorPpm} ppm as ${adducts}; check the adduct, ppm and elements`;
}

function total(chances: readonly number[], count: number): number {
  return chances.slice(0, count).reduce((sum, chance) => sum + chance, 0);
}

async function rank(search: TreeSearch, options: RankOptions, stop: Stop, warn: Warn): Promise<Outcome> {
  const { scene, early, complete } = search.bounds;
  const { conditions, precursor } = scene;
  const { confidence } = conditions.model.source;
  const isGlobal = options.strategy === 'global';
  const top = isGlobal ? 1 : (options.top ?? DEFAULT_TOP);
  if (early.length > 0) await (isGlobal ? search.solveGlobal(LEADERS) : search.solveCandidates(Math.max(top, LEADERS)));
  stop.throwIfCancelled();

  const ranking = search.ranking(Math.max(top, LEADERS));
  const listed = ranking.slice(0, top);
  const candidates = annotateCandidates(search, listed, options[FIRST_TREE_ONLY] ? 1 : top);
  const [best] = candidates;
  const bound = search.boundBeside(listed);
  const isProven = search.proof.judge(listed, bound);
  const isOpen = conditions.formula === undefined && conditions.asked === undefined;
  const hasChances = isOpen && best !== undefined;
  const inputs = hasChances && confidenceInputs(search.bounds, ranking, best);
  const judgement = inputs ? judge(inputs, confidence, hasObjection(scene, ranking[0], best, inputs)) : NO_JUDGEMENT;
  const chances = confidences(ranking.map(scoreOf), judgement, confidence);
  const none = 1 - total(chances, LEADERS);
  if (isOpen && isProven && none >= WARNED_CHANCE) {
    const isOutside = chanceOfNone(judgement) > none / 2;
    const nearMiss = await toleranceCause(scene, best, options, stop);
    if (nearMiss !== undefined) warn('outside-tolerance', nearMiss);
    else if (best) warn('no-good-formula', likelyCause(scene, best, isOutside));
  }

  const found = {
    isotopePattern: toTallest(precursor.pattern.map(({ mz, intensity }) => ({ mz: usedMz(scene, mz), intensity }))),
    noneOfThese: hasChances ? 1 - total(chances, top) : null,
    candidates: hasChances
      ? candidates.map((candidate, place) => ({ ...candidate, confidence: chances[place] }))
      : candidates,
    othersUpperBound: complete && bound > -Infinity ? bound : null,
    stats: { candidates: early.length, graphsSolved: search.graphsSolved, edges: search.edges, seconds: 0 },
  };
  if (!isProven) {
    const stage = complete ? 'the ranking was proven' : 'all candidates were seen';
    return { ...found, status: 'time-limit', message: `The time ran out before ${stage}` };
  }
  if (best === undefined) return { ...found, status: 'no-candidates', message: whyNoCandidates(scene) };
  return { ...found, status: 'optimal', message: null };
}

/** Ranks the candidates of a prepared compound. Throws a LimitError if it is too large. */
export async function rankCompound(prepared: Prepared, options: RankOptions, stop: Stop, warn: Warn): Promise<Outcome> {
  const peaks = prepared.merged.all.length;
  if (peaks * (options.top ?? DEFAULT_TOP) > MOST_LISTED_PEAKS) {
    throw new LimitError(`${peaks} peaks are too many to list for each candidate; lower top`);
  }
  return withSearch(prepared, options.engine, stop, (search) => rank(search, options, stop, warn));
}
