// Why none of the listed formulas may be right, in words that say what to try.
import { equivalentMz } from '../../chemistry/adduct.js';
import { LimitError } from '../../support/errors.js';
import type { Stop } from '../../support/stop.js';
import type { IdentifyOptions } from '../options.js';
import { MOST_PPM } from '../options.js';
import type { Prepared } from '../prepared/prepare.js';
import { onePpm } from '../spectrum/tolerance.js';
import { withSearch } from '../trees/open-search.js';
import { annotateCandidates } from './annotation.js';
import type { Candidate } from './candidate.js';

/** Shares of the fragments' intensity. */
const EXPLAINED = { poorly: 0.4, well: 0.7 };
/** By how much a formula outside the tolerance must outscore the best one inside. */
const LEAST_LEAD = 3;
/** Only a likely molecule is worth a hint. */
const LIKELIEST = 100;

/** The precursor's m/z is what may be wrong. */
function scoreOfFragments({ score, terms }: Candidate): number {
  return score - (terms.precursorMassError ?? 0) - (terms.calibration ?? 0);
}

/** In Da, and without its sign. */
function errorOf({ calculatedMz }: Candidate, { precursor, conditions }: Prepared): number {
  return Math.abs(equivalentMz(calculatedMz, conditions.charge, conditions.charges) - precursor.mz);
}

/** The best candidate at twice the precursor's tolerance, if it lies outside the first and is clearly better. */
async function findJustOutside(
  prepared: Prepared,
  best: Candidate | undefined,
  { engine }: IdentifyOptions,
  stop: Stop,
): Promise<Candidate | undefined> {
  const { precursor, conditions, peaks } = prepared;
  const isWellExplained = (candidate?: Candidate): boolean => (candidate?.explainedIntensity ?? 0) >= EXPLAINED.well;
  if (peaks.length === 0 || 2 * conditions.precursorPpm > MOST_PPM) return undefined;
  const wider = {
    ...prepared,
    precursor: { ...precursor, tolerance: 2 * precursor.tolerance },
    conditions: { ...conditions, precursorPpm: 2 * conditions.precursorPpm, shortlist: LIKELIEST },
  };
  const [other] = await withSearch(wider, engine, stop, async (search) => {
    await search.solveCandidates(1);
    return annotateCandidates(search, search.ranking(1));
  });
  if (!isWellExplained(other) || errorOf(other, prepared) <= precursor.tolerance) return undefined;
  return scoreOfFragments(other) > (best ? scoreOfFragments(best) : -Infinity) + LEAST_LEAD ? other : undefined;
}

/** A warning if a formula just outside the precursor's tolerance explains the fragments, and outscores `best`. */
export async function toleranceCause(
  prepared: Prepared,
  best: Candidate | undefined,
  options: IdentifyOptions,
  stop: Stop,
): Promise<string | undefined> {
  const other = await findJustOutside(prepared, best, options, stop).catch((error: unknown) => {
    if (error instanceof LimitError) return undefined;
    throw error;
  });
  if (other === undefined) return undefined;
  const ppm = Math.ceil(errorOf(other, prepared) / onePpm(prepared.precursor.mz));
  return `${other.formula} as ${other.adduct} explains the fragments, but is ${ppm} ppm from the precursor; raise ppm, or recalibrate`;
}

/** `isOutside` is whether the compound is more likely no candidate at all than one of low rank. */
export function likelyCause({ peaks }: Prepared, best: Candidate, isOutside: boolean): string {
  const opening = 'None of these formulas may be right';
  const explained = best.explainedIntensity ?? 1;
  if (explained < EXPLAINED.poorly) {
    const share = `the best explains ${Math.round(100 * explained)} % of the fragments' intensity`;
    return `${opening}: ${share}. The peaks may be noise or another compound's, or the precursor or polarity wrong`;
  }
  if (best.isotopeScore !== null && best.isotopeScore < 0) {
    return `${opening}: the isotope pattern fits none. The compound may have other elements, or overlap with another`;
  }
  if (!isOutside || peaks.length === 0)
    return `${opening}: too many others fit about as well. An MS1 pattern or narrower elements would help`;
  return `${opening}: the best is an unlikely molecule or fits loosely. The precursor or adduct may be wrong, or the compound have other elements or isotope labels`;
}
