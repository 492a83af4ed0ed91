// Whether the instrument selected an isotope peak in place of the monoisotopic one.
import { type Formula, formulaMass } from '../../chemistry/formula.js';
import { type IsotopePeak, isotopePattern } from '../../chemistry/isotopes.js';
import { ownPeak } from '../spectrum/isotope-peaks.js';
import { CARBON_13, CARBON_RATIO, strongestIn } from '../spectrum/peak-lists.js';
import type { Peak } from '../spectrum/spectrum.js';

const RATIO_PER_CARBON = 0.0108;
const MOST_STEPS = 8;
/** A measured height may miss the predicted one by this factor. */
const MOST_MISFIT = 1.45;

/** The atoms that make a pattern's even peaks, with the height that they give the first of these. */
const HEAVY_ATOMS = [
  ...[0, 1, 2].map((S) => ({ S, Cl: 0, Br: 0 })),
  ...Array.from({ length: 9 * 7 }, (_, at) => ({ S: 0, Cl: at % 9, Br: Math.floor(at / 9) })).slice(1),
].map((atoms) => ({ atoms, ratio: 0.045 * atoms.S + 0.32 * atoms.Cl + 0.973 * atoms.Br }));

export interface IsotopeSelection {
  /** The monoisotopic m/z. */
  readonly mz: number;
  /** By how many nominal masses the selected peak is heavier. */
  readonly steps: number;
  /** The Cl and Br that the pattern shows, if they and not 13C make the selected peak. */
  readonly halogens?: Formula;
  /** If the ion has several. */
  readonly charges?: number;
}

/** Differences within one scan are more exact than its masses. It must stay below 0.0045, or one more H would pass. */
function slackAt(mz: number): number {
  return Math.min(Math.max(0.002, 5e-6 * mz), 0.0035);
}

/** The peaks from `first` up, one per nominal mass, as far as two past the selected one. */
function ladder(ms1: readonly Peak[], first: Peak, steps: number): (Peak | undefined)[] {
  const slack = slackAt(first.mz);
  return Array.from({ length: Math.min(steps + 3, 10) }, (_, step) =>
    step === 0 ? first : strongestIn(ms1, first.mz + step * 0.998 - slack, first.mz + step * CARBON_13 + slack),
  );
}

/** The largest factor by which a peak that matters misses its prediction. */
function misfit(
  measured: readonly (Peak | undefined)[],
  predicted: readonly IsotopePeak[],
  steps: number,
  hasHalogens: boolean,
): number {
  const first = measured[0] as Peak;
  const selected = measured[steps] as Peak;
  // An instrument may resolve the fine structure of a later peak, but Cl and Br leave it next to none.
  const slack = slackAt(first.mz) * (hasHalogens ? 1 : 1.5);
  if (Math.abs(selected.mz - first.mz - predicted[steps].shift) > slack) return Infinity;
  const floor = 0.5 * Math.min(first.intensity, selected.intensity);
  const last = measured.findLastIndex(Boolean);
  let worst = 1;
  for (let step = 1; step <= last; step++) {
    const expected = (first.intensity * predicted[step].abundance) / predicted[0].abundance;
    const found = measured[step]?.intensity ?? 0;
    if (Math.max(expected, found) >= floor) worst = Math.max(worst, found / expected, expected / found);
  }
  return worst;
}

/** Tries the patterns of carbon, with sulfur or halogens, on the ladder that starts at `first`. */
function explain(ms1: readonly Peak[], first: Peak, steps: number): IsotopeSelection | undefined {
  const measured = ladder(ms1, first, steps);
  const [, second, third] = measured.map((peak) => (peak?.intensity ?? 0) / first.intensity);
  if (!measured[steps] || second > CARBON_RATIO.most * first.mz) return undefined;
  if (steps === 1) return second >= CARBON_RATIO.least * first.mz ? { mz: first.mz, steps } : undefined;
  const light = { C: Math.min(Math.round(second / RATIO_PER_CARBON) || 5, 200), O: Math.round(first.mz / 80) };
  const rest = third - (second * second) / 2 - 0.002 * light.O;
  let best: IsotopeSelection | undefined;
  let least = MOST_MISFIT;
  for (const { atoms, ratio } of HEAVY_ATOMS) {
    if (Math.abs(ratio - rest) > 0.3 * third || formulaMass(atoms) > first.mz) continue;
    const hasHalogens = atoms.Cl + atoms.Br > 0;
    const factor = misfit(measured, isotopePattern({ ...light, ...atoms }, measured.length), steps, hasHalogens);
    if (!(factor < least)) continue;
    least = factor;
    best = { mz: first.mz, steps, halogens: hasHalogens ? { Cl: atoms.Cl, Br: atoms.Br } : undefined };
  }
  return best;
}

/**
 * The lightest MS1 peak whose natural pattern accounts for the selected one, in mass and in height. Patterns that start
 * below their tallest peak for another reason (B, Fe, Se) fit none of those tried, and are left alone.
 */
export function findMonoisotopicPeak(
  ms1: readonly Peak[] | undefined,
  mz: number,
  tolerance: number,
): IsotopeSelection | undefined {
  const selected = ownPeak(ms1, mz, tolerance);
  if (!ms1 || !selected) return undefined;
  const near = ms1.filter((peak) => Math.abs(peak.mz - mz) < MOST_STEPS + 1);
  const slack = slackAt(mz);
  for (let steps = MOST_STEPS; steps >= 1; steps--) {
    const [least, most] = steps === 1 ? [1.002, CARBON_13] : [steps * 0.998, steps * CARBON_13];
    const first = strongestIn(near, selected.mz - most - slack, selected.mz - least + slack);
    const found = first && explain(near, first, steps);
    if (found) return found;
  }
  return undefined;
}
