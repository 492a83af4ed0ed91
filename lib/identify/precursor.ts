import { MOST_ISOTOPE_PEAKS } from '../chemistry/isotopes.js';
import type { Setup, Warn } from './setup.js';
import type { Peak, Spectrum } from './spectrum.js';
import { onePpm } from './tolerance.js';

export interface Precursor {
  readonly mz: number;
  /** The largest error of `mz`, in Da. */
  readonly tolerance: number;
  /** Its isotope peaks in MS1, from the monoisotopic one up: none, or at least two. */
  readonly pattern: readonly Peak[];
}

/** The least and the most that one more nominal mass adds: 15N or 37Cl, and 2H. */
const LEAST_STEP = 0.997;
const MOST_STEP = 1.0063;
/** Trailing isotope peaks below this share of the pattern are too uncertain. */
const LEAST_SHARE = 0.01;

function within(peaks: readonly Peak[], low: number, high: number): Peak[] {
  const found = peaks.filter(({ mz, intensity }) => mz >= low && mz <= high && intensity > 0);
  return found.sort((a, b) => b.intensity - a.intensity || a.mz - b.mz);
}

function centroid(peaks: readonly Peak[]): Peak {
  const intensity = peaks.reduce((sum, peak) => sum + peak.intensity, 0);
  const [{ mz }] = peaks;
  return { mz: mz + peaks.reduce((sum, peak) => sum + (peak.mz - mz) * (peak.intensity / intensity), 0), intensity };
}

function isotopePeaks(ms1: readonly Peak[], mz: number, tolerance: number): Peak[] {
  const pattern: Peak[] = [];
  for (let step = 0; step < MOST_ISOTOPE_PEAKS; step++) {
    const [start, slack] = step === 0 ? [mz, 2 * tolerance] : [pattern[0].mz, tolerance];
    const found = within(ms1, start + step * LEAST_STEP - slack, start + step * MOST_STEP + slack);
    if (found.length === 0) break;
    pattern.push(centroid(found));
  }
  const total = pattern.reduce((sum, { intensity }) => sum + intensity, 0);
  return pattern.slice(0, pattern.findLastIndex(({ intensity }) => intensity >= LEAST_SHARE * total) + 1);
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

export function findPrecursor(spectrum: Spectrum, setup: Setup, warn: Warn): Precursor {
  const { mz, tolerance } = undoRounding(
    spectrum,
    setup.precursorMz,
    setup.precursorPpm * onePpm(setup.precursorMz),
    warn,
  );
  const ms1 = spectrum.ms1 ?? [];
  const pattern = isotopePeaks(ms1, mz, tolerance);
  if (pattern.length >= 2) return { mz: pattern[0].mz, tolerance, pattern };
  if (ms1.length > 0) warn('The MS1 peaks hold no isotope pattern at the precursor, and are not used');
  return { mz, tolerance, pattern: [] };
}
