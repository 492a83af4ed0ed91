import type { Conditions } from './conditions.js';
import { isotopePeaks, within } from './isotope-peaks.js';
import type { Peak, Spectrum, Warn } from './spectrum.js';
import { onePpm } from './tolerance.js';

export interface Precursor {
  readonly mz: number;
  /** The largest error of `mz`, in Da. */
  readonly tolerance: number;
  /** Its isotope peaks in MS1, from the monoisotopic one up: none, or at least two. */
  readonly pattern: readonly Peak[];
}

/** Many files give the precursor to two decimals or fewer; a measured peak that rounds to it then says more. */
function undoRounding(spectrum: Spectrum, stated: number, tolerance: number, warn: Warn): Omit<Precursor, 'pattern'> {
  const decimals = [0, 1, 2].find((digits) => Number(stated.toFixed(digits)) === stated);
  if (decimals === undefined) return { mz: stated, tolerance };
  const rounding = 0.5 / 10 ** decimals;
  const near = (peaks: readonly Peak[]): Peak[] =>
    within(peaks, stated - rounding - tolerance, stated + rounding + tolerance);
  const [peak] = [...near(spectrum.ms1 ?? []), ...near(spectrum.peaks)];
  if (peak?.mz === stated) return { mz: stated, tolerance };
  const doubt = `The precursor m/z ${stated} looks rounded`;
  if (peak !== undefined) {
    warn(`${doubt}; the peak at ${peak.mz} is used instead`);
    return { mz: peak.mz, tolerance };
  }
  if (decimals === 2) {
    warn(`${doubt}; its tolerance is widened by ${rounding}`);
    return { mz: stated, tolerance: tolerance + rounding };
  }
  warn(`${doubt}, and no peak tells its exact value; the formulas are likely to be wrong`);
  return { mz: stated, tolerance };
}

export function findPrecursor(spectrum: Spectrum, conditions: Conditions, warn: Warn): Precursor {
  const { mz, tolerance } = undoRounding(
    spectrum,
    conditions.precursorMz,
    conditions.precursorPpm * onePpm(conditions.precursorMz),
    warn,
  );
  const ms1 = spectrum.ms1 ?? [];
  const pattern = isotopePeaks(ms1, mz, tolerance);
  if (pattern.length >= 2) return { mz: pattern[0].mz, tolerance, pattern };
  if (ms1.length > 0) warn('The MS1 peaks hold no isotope pattern at the precursor, and are not used');
  return { mz, tolerance, pattern: [] };
}
