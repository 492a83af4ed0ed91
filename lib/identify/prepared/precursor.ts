import { equivalentMz } from '../../chemistry/adduct.js';
import { isotopePeaks, type LighterIsotope, lighterIsotope } from '../spectrum/isotope-peaks.js';
import type { Peak, Spectrum, Warn } from '../spectrum/spectrum.js';
import { onePpm } from '../spectrum/tolerance.js';
import type { Conditions } from './conditions.js';

/** Every m/z is that of the equivalent with one charge. */
export interface Precursor {
  readonly mz: number;
  /** The largest error of `mz`, in Da. */
  readonly tolerance: number;
  /** Its isotope peaks in MS1, from the monoisotopic one up: none, or at least two. */
  readonly pattern: readonly Peak[];
  /** The peak below the monoisotopic one that shows boron or selenium. */
  readonly lighter?: LighterIsotope;
  /** All MS1 peaks of the record. */
  readonly ms1: readonly Peak[];
}

/** In Da. Too many formulas fit a precursor that is rounded more coarsely. */
const MOST_ROUNDING = 0.005;

export function findPrecursor(spectrum: Spectrum, conditions: Conditions, warn: Warn): Precursor {
  const { charge, charges } = conditions;
  const mz = equivalentMz(conditions.precursorMz, charge, charges);
  const rounding = Math.min(Math.abs(Number(spectrum.precursorRounding)) || 0, MOST_ROUNDING);
  const tolerance = conditions.precursorPpm * onePpm(mz) + charges * rounding;
  const measured = spectrum.ms1 ?? [];
  const ms1 =
    charges === 1 ? measured : measured.map((peak) => ({ ...peak, mz: equivalentMz(peak.mz, charge, charges) }));
  const pattern = isotopePeaks(ms1, mz, tolerance);
  if (pattern.length >= 2)
    return { mz: pattern[0].mz, tolerance, pattern, lighter: lighterIsotope(ms1, pattern[0]), ms1 };
  if (ms1.length > 0) warn('ms1-unused', 'The MS1 peaks hold no isotope pattern at the precursor, and are not used');
  return { mz, tolerance, pattern: [], ms1 };
}
