// What the repair stage could not settle, and the ranking can.
import { addWarnings, type Warning } from '../../support/warnings.js';
import type { IdentifyResult } from '../result.js';
import type { Alternative, Findings } from './findings.js';

/** What is left of each confidence under a doubt. */
const DOUBTED_SHARE = 0.3;
/** What an alternative reading must score more, in natural-log units. Those of right records seldom lead at all. */
const ALTERNATIVE_LEAD = { castsDoubt: 0.5, wins: 1.5 };
/** A reading that leaves more of the intensity unexplained leads by its prior, and not by the peaks. */
const MOST_LOST_INTENSITY = 0.1;
/** No wrong formula explains as much of a spectrum that is noise, or has unit resolution. */
const WELL_EXPLAINED = { peaks: 4, intensity: 0.7 };

/** The result for the record's own reading, unless that of its alternative is clearly better: then `other` itself. */
export function chooseReading(own: IdentifyResult, other: IdentifyResult, alternative: Alternative): IdentifyResult {
  const { code, doubt, leads = ALTERNATIVE_LEAD } = alternative;
  if (other.candidates.length === 0 || own.status === 'time-limit') return own;
  const [ownShare, otherShare] = [own, other].map(({ candidates }) => candidates[0]?.explainedIntensity ?? 0);
  if (otherShare < ownShare - MOST_LOST_INTENSITY) return own;
  const lead = other.candidates[0].score - (own.candidates[0]?.score ?? -Infinity);
  if (lead > leads.wins) return other;
  return lead > leads.castsDoubt && doubt
    ? applyDoubts(own, { doubts: [{ code, message: doubt }], suspicions: [] })
    : own;
}

/** The best of the results for several numbers of charges, and which that is. A close second casts doubt on it. */
export function chooseCharge(results: readonly (readonly [charges: number, result: IdentifyResult])[]): IdentifyResult {
  const scoreOf = ({ candidates }: IdentifyResult): number => candidates[0]?.score ?? -Number.MAX_VALUE;
  const [[charges, best], [, second]] = results.toSorted(([, a], [, b]) => scoreOf(b) - scoreOf(a));
  const tried = `Of the charges ${results.map(([count]) => count).join(' and ')}`;
  if (best.candidates.length === 0)
    return { ...best, ...addWarnings(best, [{ code: 'charge-assumed', message: `${tried}, none gives a formula` }]) };
  const isClear = scoreOf(best) - scoreOf(second) > ALTERNATIVE_LEAD.wins;
  const warning: Warning = {
    code: 'charge-assumed',
    message: `${tried}, ${charges} fits ${isClear ? 'best' : 'only a little better'}`,
  };
  const judged = isClear
    ? { ...best, ...addWarnings(best, [warning]) }
    : applyDoubts(best, { doubts: [warning], suspicions: [] });
  // A charge whose time ran out may hold a better formula.
  const open = results.find(([, { status }]) => status === 'time-limit')?.[1];
  return open ? { ...judged, status: open.status, message: open.message, othersUpperBound: null } : judged;
}

/** Adds the doubts that stand to the warnings, and moves most of the confidence to "none of these". */
export function applyDoubts(
  result: IdentifyResult,
  { doubts, suspicions }: Pick<Findings, 'doubts' | 'suspicions'>,
): IdentifyResult {
  const [best] = result.candidates;
  const isWellExplained =
    best !== undefined &&
    best.explainedPeaks >= WELL_EXPLAINED.peaks &&
    (best.explainedIntensity ?? 0) >= WELL_EXPLAINED.intensity;
  const standing = isWellExplained ? doubts : [...doubts, ...suspicions];
  if (standing.length === 0) return result;
  return {
    ...result,
    ...addWarnings(result, standing),
    candidates: result.candidates.map((candidate) => ({
      ...candidate,
      confidence: candidate.confidence === null ? null : DOUBTED_SHARE * candidate.confidence,
    })),
    noneOfThese: result.noneOfThese === null ? null : 1 - DOUBTED_SHARE * (1 - result.noneOfThese),
  };
}
