// Whether two MS2 scans show the same fragments.
import { strongest, totalIntensity } from '../spectrum/peak-lists.js';
import type { Peak } from '../spectrum/spectrum.js';
import { onePpm } from '../spectrum/tolerance.js';
import { type PackedPeaks, pack } from './held-peaks.js';

const PEAKS_COMPARED = 24;
/** Two weak peaks of one ion differ by less, even on a Q-TOF. */
const SAME_PEAK_PPM = 40;
/** In Da below the precursor: what was isolated with it is alike in all scans of that m/z. */
const ISOLATED_REACH = 2.5;
/** With fewer fragments, or a smaller share of the intensity in them, a scan shows little but noise. */
const LEAST_TO_JUDGE = { peaks: 2, share: 0.03 };

/** A scan's strongest fragments by rising m/z, with the roots of their intensities scaled to a length of 1. */
export type Fingerprint = PackedPeaks;

/** Undefined for a scan that hardly has fragments, and so contradicts no other. */
export function fingerprintOf(peaks: readonly Peak[], precursorMz: number, charges = 1): Fingerprint | undefined {
  const fragments = peaks.filter(
    ({ mz }) => mz < precursorMz - ISOLATED_REACH || (charges > 1 && mz > precursorMz + ISOLATED_REACH),
  );
  const compared = strongest(fragments, PEAKS_COMPARED);
  const total = totalIntensity(compared);
  const tallest = strongest(peaks, 1)[0]?.intensity ?? 0;
  if (compared.length < LEAST_TO_JUDGE.peaks || total < LEAST_TO_JUDGE.share * tallest) return undefined;
  return pack(
    compared.map(({ mz, intensity }) => ({ mz, intensity: Math.sqrt(intensity / total) })).sort((a, b) => a.mz - b.mz),
  );
}

/** The cosine, from 0 to 1. Each peak is matched at most once, in one walk along both lists. */
export function likeness(first: Fingerprint, second: Fingerprint): number {
  let sum = 0;
  for (let left = 0, right = 0; left < first.length && right < second.length; ) {
    const gap = first[left] - second[right];
    if (Math.abs(gap) <= SAME_PEAK_PPM * onePpm(first[left])) {
      sum += first[left + 1] * second[right + 1];
      left += 2;
      right += 2;
    } else if (gap < 0) left += 2;
    else right += 2;
  }
  return sum;
}
