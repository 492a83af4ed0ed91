import { MOST_ISOTOPE_PEAKS } from '../../chemistry/isotopes.js';
import { CARBON_13, CHLORINE_37, strongest, strongestIn, strongestNear, totalIntensity } from './peak-lists.js';
import type { Peak } from './spectrum.js';

/** The least that a nominal mass adds on average, in 34S; and the least that the first adds, in 15N. */
const LEAST_STEP = 0.9979;
const NITROGEN_15 = 0.99703;
/** In Da: what 2H and 18O add beyond 13C, in a peak that is not resolved. */
const MOST_EXCESS = 0.001;
/** Distances within one scan are mostly this much more exact than the tolerance. */
const PRECISION = 1 / 4;
/** A peak at the very m/z of the precursor is its own, unless it is so small beside another that it may be a side lobe. */
const LEAST_OWN_SHARE = 0.03;
/** In Da: ions further from the precursor have no isotope peaks among its own. */
const NEIGHBOURHOOD = 0.06;
const MOST_NEIGHBOURS = 8;
/** Beside the first peak, per Da: the second on a saturated detector, its part of 15N, and the third of bromine alone. */
const MOST_PER_DALTON = { second: 0.003, nitrogen: 0.00015, third: 0.016 };
/** Heights may exceed what is possible by this factor, and by this share of the first peak. */
const HEIGHT_ERROR = { factor: 1.5, share: 0.02 };
/** A third peak that is too tall for 13C and 18O is mostly of S, Cl, Br or Si, and so lies less far up. */
const FURTHEST_TALL_THIRD = 2.003;
/** Trailing isotope peaks below this share of the pattern are too uncertain. */
const LEAST_SHARE = 0.01;

function centroid(peaks: readonly Peak[]): Peak {
  const intensity = totalIntensity(peaks);
  const [{ mz }] = peaks;
  return { mz: mz + peaks.reduce((sum, peak) => sum + (peak.mz - mz) * (peak.intensity / intensity), 0), intensity };
}

/** The MS1 peak of the ion at `mz`. Where two are resolved, the one that matches beats the stronger. */
export function ownPeak(ms1: readonly Peak[] | undefined, mz: number, tolerance: number): Peak | undefined {
  const tallest = strongestNear(ms1, mz, 2 * tolerance);
  const exact = strongestNear(ms1, mz, PRECISION * tolerance);
  return exact && tallest && exact.intensity >= LEAST_OWN_SHARE * tallest.intensity ? exact : tallest;
}

/** The most that the next peak of a pattern can be beside its first, if it lies `distance` above that. */
function mostHeight(pattern: readonly Peak[], distance: number, slack: number): number {
  const { mz, intensity } = pattern[0];
  const [step, heights] = [pattern.length, pattern.map((peak) => peak.intensity / intensity)];
  const { factor, share } = HEIGHT_ERROR;
  if (step === 1) return MOST_PER_DALTON.second * mz + share;
  if (step === 2 && distance <= FURTHEST_TALL_THIRD + slack) return MOST_PER_DALTON.third * mz;
  if (step === 2) return factor * (heights[1] ** 2 + heights[1] / 5) + share;
  // A later peak has one more light isotope than the peak before it, or one more heavy one than the peak before that.
  return factor * (heights[step - 1] * heights[1] + heights[step - 2] * heights[2]) + share;
}

/** The peaks that make the next one of a pattern: several, where its fine structure is resolved. */
function nextPeaks(
  ms1: readonly Peak[],
  pattern: readonly Peak[],
  neighbours: readonly Peak[],
  tolerance: number,
): Peak[] {
  const [first] = pattern;
  const step = pattern.length;
  const slack = PRECISION * tolerance;
  const [least, most] = [step === 1 ? NITROGEN_15 : step * LEAST_STEP, step * CARBON_13 + MOST_EXCESS];
  const beyond = ({ mz }: Peak, from = first): number => Math.max(0, from.mz + least - mz, mz - from.mz - most);
  const fromCarbon = ({ mz }: Peak, from: Peak): number => Math.abs(mz - from.mz - step * CARBON_13);
  const isNeighbours = (peak: Peak): boolean =>
    neighbours.some(
      (other) =>
        fromCarbon(peak, other) <= slack && fromCarbon(peak, first) > 2 * slack && peak.intensity < other.intensity,
    );
  const possible = ms1.filter(
    (peak) =>
      beyond(peak) <= tolerance &&
      peak.intensity <= first.intensity * mostHeight(pattern, peak.mz - first.mz, slack) &&
      !isNeighbours(peak),
  );
  const exact = possible.filter((peak) => beyond(peak) <= slack);
  if (exact.length === 0) return [strongestIn(possible, 0, Infinity) ?? []].flat();
  const carbon = step === 1 ? strongestNear(exact, first.mz + CARBON_13, slack) : undefined;
  if (!carbon) return exact;
  // Beside 13C, only 29Si is tall, and it comes with 30Si.
  const heavy = strongestNear(ms1, first.mz + CHLORINE_37, 2 * slack)?.intensity ?? 0;
  const mostBeside = MOST_PER_DALTON.nitrogen * first.mz * first.intensity + 2 * heavy;
  return exact.filter((peak) => peak === carbon || peak.intensity <= mostBeside);
}

/**
 * The isotope pattern of the ion at `mz`, one peak per nominal mass. A crowded scan has some ion at every whole mass, so
 * the pattern ends where no peak has a distance and a height that isotopes can give. O(n log n).
 */
export function isotopePeaks(scan: readonly Peak[], mz: number, tolerance: number): Peak[] {
  const ms1 = scan
    .filter((peak) => peak.intensity > 0 && peak.mz > mz - 1 && peak.mz < mz + MOST_ISOTOPE_PEAKS)
    .sort((a, b) => a.mz - b.mz || a.intensity - b.intensity);
  const first = ownPeak(ms1, mz, tolerance);
  if (!first) return [];
  const isNeighbour = (peak: Peak): boolean => peak !== first && Math.abs(peak.mz - first.mz) < NEIGHBOURHOOD;
  const neighbours = strongest(ms1.filter(isNeighbour), MOST_NEIGHBOURS);
  const pattern = [first];
  while (pattern.length < MOST_ISOTOPE_PEAKS) {
    const found = nextPeaks(ms1, pattern, neighbours, tolerance);
    if (found.length === 0) break;
    pattern.push(centroid(found));
  }
  const total = totalIntensity(pattern);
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
