import { MOST_ISOTOPE_PEAKS } from '../../chemistry/isotopes.js';
import type { Peak } from './spectrum.js';

/** The least and the most that one more nominal mass adds: 15N or 37Cl, and 2H. */
const LEAST_STEP = 0.997;
const MOST_STEP = 1.0063;
/** Trailing isotope peaks below this share of the pattern are too uncertain. */
const LEAST_SHARE = 0.01;

export function within(peaks: readonly Peak[], low: number, high: number): Peak[] {
  const found = peaks.filter(({ mz, intensity }) => mz >= low && mz <= high && intensity > 0);
  return found.sort((a, b) => b.intensity - a.intensity || a.mz - b.mz);
}

function centroid(peaks: readonly Peak[]): Peak {
  const intensity = peaks.reduce((sum, peak) => sum + peak.intensity, 0);
  const [{ mz }] = peaks;
  return { mz: mz + peaks.reduce((sum, peak) => sum + (peak.mz - mz) * (peak.intensity / intensity), 0), intensity };
}

export function isotopePeaks(ms1: readonly Peak[], mz: number, tolerance: number): Peak[] {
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
