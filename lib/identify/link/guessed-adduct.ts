// Some feature finders write [M+H]+ or [M-H]- for every ion that they cannot place. Links may overrule that, at a cost.
import type { Warning } from '../../support/warnings.js';
import type { IdentifyResult } from '../result.js';

const DEFAULTS = ['[M+H]+', '[M-H]-'];
/** What the term `statedAdduct` takes from a candidate with another adduct. */
export const OVERRULING_COST = 6;

/** A record that comes with its molecule, or without a time, is a library's. */
export function mayBeGuess({ settings, statedFormula, retentionTime }: IdentifyResult): boolean {
  const isOfRun = statedFormula === null && Number(retentionTime) > 0;
  return isOfRun && settings?.adducts.length === 1 && DEFAULTS.includes(settings.adducts[0]);
}

/** For the linked result of a record whose adduct may be a guess. */
export function overrulingWarnings({ settings, candidates: [best] }: IdentifyResult): Warning[] {
  const stated = settings?.adducts[0];
  if (best.adduct === stated) return [];
  const message = `The stated adduct ${stated} is not used: as ${best.adduct}, this ion fits another that elutes with it`;
  return [{ code: 'adduct-from-peaks', message }];
}
