import { chargedMz } from '../../chemistry/adduct.js';
import { heavyHalogenPeaks } from '../spectrum/heavy-halogens.js';
import { CARBON_13, splitScans } from '../spectrum/peak-lists.js';
import type { Peak, Spectrum } from '../spectrum/spectrum.js';
import { onePpm } from '../spectrum/tolerance.js';
import type { Conditions } from './conditions.js';
import type { Precursor } from './precursor.js';

/** Why a peak was set aside before any formula was tried. */
export type SetAsideReason = 'above-precursor' | 'isotope' | 'low-intensity' | 'peak-limit';

/** A peak after merging. */
export interface PreparedPeak extends Peak {
  /** `intensity` over that of the strongest peak. */
  readonly relativeIntensity: number;
  /** Null for the peaks that trees may use. */
  readonly setAside: SetAsideReason | null;
}

export interface MergedPeaks {
  /** By rising m/z. */
  readonly all: readonly PreparedPeak[];
  /** The places in `all` of the peaks that fragments may explain, rising. */
  readonly usable: readonly number[];
  /** The place of the precursor's own peak. */
  readonly precursor: number | null;
}

/** Of the strongest fragment peak. */
const LEAST_INTENSITY = 0.001;
/** Of the strongest peak of all; it keeps ratios of intensities from vanishing. */
const LEAST_OVERALL_INTENSITY = 1e-12;
/** Half the way from one more neutron in carbon to one more hydrogen. */
const ISOTOPE_SLACK = 0.0022;
/** Twice what a fragment of pure carbon would have beside it, per Da. */
const MOST_ISOTOPE_RATIO = 0.0018;
const HEAVY_FRAGMENT = 400;

function byIntensity(peaks: readonly Peak[], places: readonly number[]): number[] {
  return places.toSorted((a, b) => peaks[b].intensity - peaks[a].intensity || a - b);
}

/** Strongest first, each peak absorbs those within its window, and keeps its own m/z. */
function merge(unsorted: readonly Peak[], ppm: number, combine: (a: number, b: number) => number): Peak[] {
  const peaks = unsorted
    .filter(({ intensity }) => intensity > 0)
    .sort((a, b) => a.mz - b.mz || a.intensity - b.intensity);
  const isTaken = new Uint8Array(peaks.length);
  const merged: Peak[] = [];
  for (const place of byIntensity(peaks, [...peaks.keys()])) {
    if (isTaken[place]) continue;
    isTaken[place] = 1;
    let { mz, intensity } = peaks[place];
    for (const step of [-1, 1]) {
      for (let other = place + step; Math.abs(peaks[other]?.mz - mz) <= ppm * onePpm(mz); other += step) {
        if (!isTaken[other]) intensity = combine(intensity, peaks[other].intensity);
        isTaken[other] = 1;
      }
    }
    merged.push({ mz, intensity });
  }
  return merged.sort((a, b) => a.mz - b.mz);
}

/** Within a scan, a close neighbour is a repeat or a side lobe. Across scans, intensities add up. */
function mergeScans(spectrum: Spectrum, ppm: number): Peak[] {
  const scans = splitScans(spectrum).map((scan) => merge(scan, ppm, Math.max));
  return scans.length === 1 ? scans[0] : merge(scans.flat(), ppm, (a, b) => a + b);
}

/** Whether a peak lies one 13C above another, and is weak enough to be its isotope peak. */
function isIsotope(peaks: readonly Peak[], place: number, ppm: number, charges: number, isHeavy: boolean): boolean {
  const { mz, intensity } = peaks[place];
  const step = CARBON_13 / charges;
  // Beside a heavy fragment, the next peak may be the taller, and a further hydrogen is too rare to allow for.
  const slack = Math.min(isHeavy ? Infinity : ISOTOPE_SLACK, ppm * onePpm(mz));
  const mostRatio = Math.min(Math.max(MOST_ISOTOPE_RATIO * mz * charges, 0.25), isHeavy ? 2 : 1);
  let low = 0;
  for (let high = place; low < high; ) {
    const middle = (low + high) >> 1;
    if (peaks[middle].mz < mz - step - slack) low = middle + 1;
    else high = middle;
  }
  for (; peaks[low].mz <= mz - step + slack; low++) {
    if (intensity <= mostRatio * peaks[low].intensity) return true;
  }
  return false;
}

export function preparePeaks(spectrum: Spectrum, conditions: Conditions, precursor: Precursor): MergedPeaks {
  const peaks = mergeScans(spectrum, conditions.fragmentPpm);
  const places = byIntensity(peaks, [...peaks.keys()]);
  const strongest = peaks[places[0]]?.intensity ?? 0;
  const { charge, charges, fragmentPpm } = conditions;
  const precursorMz = chargedMz(precursor.mz, charge, charges);
  const window = Math.max(precursor.tolerance / charges, fragmentPpm * onePpm(precursorMz));
  const own = places.find((place) => Math.abs(peaks[place].mz - precursorMz) <= window) ?? null;

  const reasons: (SetAsideReason | null)[] = peaks.map(() => null);
  const usable: number[] = [];
  const heavy = heavyHalogenPeaks(peaks, precursor.mz, conditions.fragmentPpm);
  const reasonFor = (place: number): SetAsideReason | null => {
    if (heavy.has(place)) return 'isotope';
    for (let count = 1; count <= charges; count++) {
      const isHeavy = charges > 1 && peaks[place].mz * count > HEAVY_FRAGMENT;
      if (isIsotope(peaks, place, fragmentPpm, count, isHeavy)) return 'isotope';
    }
    if (peaks[place].mz >= precursor.mz) return 'above-precursor';
    const least = Math.max(LEAST_INTENSITY * (peaks[usable[0]]?.intensity ?? 0), LEAST_OVERALL_INTENSITY * strongest);
    if (peaks[place].intensity < least) return 'low-intensity';
    return usable.length < conditions.maxPeaks ? null : 'peak-limit';
  };
  for (const place of places) {
    if (place === own) continue;
    reasons[place] = reasonFor(place);
    if (reasons[place] === null) usable.push(place);
  }

  const all = peaks.map(({ mz, intensity }, place) => ({
    mz,
    intensity,
    relativeIntensity: intensity / strongest,
    setAside: reasons[place],
  }));
  return { all, usable: usable.sort((a, b) => a - b), precursor: own };
}
