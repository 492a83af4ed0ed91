import { MOST_ISOTOPE_PEAKS } from '../../chemistry/isotopes.js';
import { strongestNear } from './peak-lists.js';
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

export interface LighterIsotope extends Peak {
  readonly symbol: string;
}

/** The peaks that one or two atoms put below the tallest: the distance, and the least and the most height beside it. */
const SIGNATURES: Readonly<Record<string, readonly (readonly [number, number, number])[]>> = {
  B: [[0.99637, 0.12, 0.65]],
  Se: [
    [1.99921, 0.3, 1.2],
    [3.99731, 0.1, 0.8],
  ],
};
/** In Da: half the way from boron's step to carbon's. */
const SIGNATURE_SLACK = 0.0035;

export function lighterIsotope(ms1: readonly Peak[], own: Peak): LighterIsotope | undefined {
  for (const [symbol, signature] of Object.entries(SIGNATURES)) {
    const peaks = signature.map(([distance, least, most]) => {
      const peak = strongestNear(ms1, own.mz - distance, SIGNATURE_SLACK);
      return peak && peak.intensity >= least * own.intensity && peak.intensity <= most * own.intensity
        ? peak
        : undefined;
    });
    if (peaks.every(Boolean)) return { ...(peaks[0] as Peak), symbol };
  }
  return undefined;
}
