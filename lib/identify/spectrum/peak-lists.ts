import { largest } from '../../support/largest.js';
import type { Peak, Spectrum } from './spectrum.js';

/** What 13C weighs more than 12C. */
export const CARBON_13 = 1.003355;
/** What 37Cl weighs more than 35Cl. The steps of 81Br and 34S are within 0.0013 of it. */
export const CHLORINE_37 = 1.99705;
/** The 13C peak beside the monoisotopic one, per Da: from iodinated compounds to a saturated detector's lipids. */
export const CARBON_RATIO = { least: 0.0001, most: 0.0012 };

/** The strongest peak from `low` to `high`; of equals, the lightest. */
export function strongestIn(peaks: readonly Peak[] | undefined, low: number, high: number): Peak | undefined {
  let best: Peak | undefined;
  for (const peak of peaks ?? []) {
    if (peak.mz < low || peak.mz > high || peak.intensity === 0) continue;
    if (!best || peak.intensity > best.intensity || (peak.intensity === best.intensity && peak.mz < best.mz))
      best = peak;
  }
  return best;
}

export function strongestNear(peaks: readonly Peak[] | undefined, mz: number, slack: number): Peak | undefined {
  return strongestIn(peaks, mz - slack, mz + slack);
}

/** The `count` strongest, strongest first. */
export function strongest(peaks: readonly Peak[], count: number): Peak[] {
  return largest(peaks, count, (a, b) => b.intensity - a.intensity || a.mz - b.mz).filter(
    ({ intensity }) => intensity > 0,
  );
}

export function totalIntensity(peaks: readonly Peak[]): number {
  return peaks.reduce((sum, { intensity }) => sum + intensity, 0);
}

/** The MS2 peaks, scan by scan. */
export function splitScans({ peaks, scanSizes }: Spectrum): (readonly Peak[])[] {
  const isUsable = Array.isArray(scanSizes) && scanSizes.every((size) => Number.isInteger(size) && size >= 0);
  if (!isUsable || scanSizes.reduce((sum, size) => sum + size, 0) !== peaks.length) return [peaks];
  let end = 0;
  return scanSizes.map((size) => {
    end += size;
    return peaks.slice(end - size, end);
  });
}

export function joinScans(scans: readonly (readonly Peak[])[]): Pick<Spectrum, 'peaks' | 'scanSizes'> {
  return { peaks: scans.flat(), scanSizes: scans.length > 1 ? scans.map((scan) => scan.length) : undefined };
}
