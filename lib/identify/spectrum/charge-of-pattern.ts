// The isotope peaks of an ion with z charges are 1 / z apart.
import { CARBON_13, CARBON_RATIO, strongestNear } from './peak-lists.js';
import type { Peak } from './spectrum.js';

const MOST_SEEN = 6;
/** The 13C peak beside the monoisotopic one, per Da, in a typical compound; and by what factors it may differ. */
const TYPICAL_RATIO = { perDalton: 0.00055, least: 0.3, most: 2.5 };
/** With several charges, the peaks between whole units are about as tall as those at them, or taller. */
const MOST_BETWEEN = 0.2;
/** In Da, beyond the tolerance: 15N and 34S pull isotope peaks down. */
const SLACK = 0.002;

/** The height of the peak so many 13C above the ion's own, beside that. */
type HeightAt = (steps: number) => number;

/**
 * Whether a singly charged ion lies on its own doubly charged dimer, as saponins do. Every second peak is then too tall
 * for carbon, and the fourth too small for that to be chlorine's or sulfur's doing.
 */
function liesOnDimer(heightAt: HeightAt): boolean {
  const [second, third, fourth] = [0.5, 1, 1.5].map(heightAt);
  return third > 0.75 * second ** 2 + 0.15 && fourth < 0.75 * second * (third - second ** 2 / 3);
}

function hasCharges(heightAt: HeightAt, mz: number, charges: number): boolean {
  const height = (steps: number): number => heightAt(steps / charges);
  const expected = TYPICAL_RATIO.perDalton * mz * charges;
  const isNatural = (ratio: number): boolean =>
    ratio > TYPICAL_RATIO.least * expected && ratio < TYPICAL_RATIO.most * expected;
  if (isNatural(height(1)) && height(1) > 0.7 * height(charges) && (height(2) > 0 || charges === 2)) return true;
  // The ion may also be a later peak of its pattern.
  return height(1) > 0 && height(1) < 1 && isNatural(1 / height(-1));
}

/** The charge that the peaks around the ion at `mz` show, if any. One of the `stated` needs less to stand. */
export function chargeOfPattern(
  peaks: readonly Peak[] | undefined,
  mz: number,
  tolerance: number,
  stated: readonly number[],
): number | undefined {
  const own = strongestNear(peaks, mz, 2 * tolerance);
  if (!peaks || !own) return undefined;
  const near = peaks.filter((peak) => Math.abs(peak.mz - own.mz) < 1.6);
  if (near.length < 2) return undefined;
  const heightAt: HeightAt = (steps) =>
    (strongestNear(near, own.mz + steps * CARBON_13, tolerance + SLACK)?.intensity ?? 0) / own.intensity;
  if (stated.includes(1) && heightAt(0.5) > 0 && liesOnDimer(heightAt)) return 1;
  // From above, since every second peak of four charges passes for two.
  for (let charges = MOST_SEEN; charges > 1; charges--) if (hasCharges(heightAt, mz, charges)) return charges;
  const next = heightAt(1);
  const isNatural = next >= CARBON_RATIO.least * mz && next <= CARBON_RATIO.most * mz;
  return isNatural && stated.every((charges) => charges === 1 || heightAt(1 / charges) <= MOST_BETWEEN * next)
    ? 1
    : undefined;
}
