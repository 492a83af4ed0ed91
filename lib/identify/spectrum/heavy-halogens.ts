// An isolation window of a few m/z lets in the precursor's 37Cl and 81Br forms, whose fragments are no new ones.
import { CHLORINE_37, totalIntensity } from './peak-lists.js';
import type { Peak } from './spectrum.js';
import { onePpm } from './tolerance.js';

/** What 81Br weighs more than 79Br. */
const BROMINE_81 = 1.99795;
/** In Da. An OH in place of an F makes a step of 1.9957, and C in place of N one of 2.0031. */
const MOST_SLACK = 0.002;
/** The heavy form beside the one before: from the last step of Cl2 to bromine alone, per Da. */
const RATIO = { least: 0.1, mostPerDalton: 0.016 };
/** Without the precursor's own pair, so many must show it. Either way, they must hold this share of the intensity. */
const LEAST_PAIRS = 3;
const LEAST_SHARE = 0.25;

/** The places of the peaks that are another's heavy form, if enough come in such pairs. `peaks` rise in m/z. O(n). */
export function heavyHalogenPeaks(peaks: readonly Peak[], precursorMz: number, ppm: number): Set<number> {
  const heavy = new Set<number>();
  const paired = new Set<Peak>();
  let [pairs, hasPrecursor] = [0, false];
  let light = 0;
  for (const [place, peak] of peaks.entries()) {
    const slack = Math.min(MOST_SLACK, (ppm / 2) * onePpm(peak.mz));
    while (peaks[light].mz < peak.mz - BROMINE_81 - slack) light++;
    const ratio = peak.intensity / peaks[light].intensity;
    const isPair = peaks[light].mz <= peak.mz - CHLORINE_37 + slack && ratio >= RATIO.least;
    if (!isPair || ratio > RATIO.mostPerDalton * peak.mz) continue;
    if (!heavy.has(light)) pairs++;
    hasPrecursor ||= Math.abs(peaks[light].mz - precursorMz) <= ppm * onePpm(precursorMz);
    heavy.add(place);
    paired.add(peak).add(peaks[light]);
  }
  const isShown =
    pairs >= (hasPrecursor ? 2 : LEAST_PAIRS) && totalIntensity([...paired]) >= LEAST_SHARE * totalIntensity(peaks);
  return isShown ? heavy : new Set();
}
