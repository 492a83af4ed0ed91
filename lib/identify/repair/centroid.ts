import { joinScans, splitScans, strongestIn, totalIntensity } from '../spectrum/peak-lists.js';
import type { Peak, Spectrum } from '../spectrum/spectrum.js';
import type { Findings } from './findings.js';

/** No instrument samples a profile more coarsely, in Da. */
const WIDEST_STEP = 0.13;
/** From this step on, a bell may be a row of isobars: in natural mixtures, CH4 for O puts them 0.036 apart. */
const COARSE_STEP = 0.03;
const HILLS_IF_COARSE = 3;
/** A gap of this many sampling steps ends a peak. */
const GAP = 1.6;
/** Only the points above this share of the apex place it: the flanks hold the neighbours and the noise. */
const TOP = 0.3;

function byMz(points: readonly Peak[]): Peak[] {
  return points.toSorted((a, b) => a.mz - b.mz);
}

/** The spacing of the points around `apex`, if it is even and they form a bell. A centroid's side lobes are far weaker. */
function stepOfBell(points: readonly Peak[], apex: Peak): number | undefined {
  const near = byMz(points.filter(({ mz }) => Math.abs(mz - apex.mz) <= 2 * WIDEST_STEP));
  const at = near.indexOf(apex);
  if (at < 2 || at + 2 >= near.length) return undefined;
  const bell = near.slice(at - 2, at + 3);
  const step = (bell[4].mz - bell[0].mz) / 4;
  const isEven = bell.slice(1).every(({ mz }, left) => Math.abs(mz - bell[left].mz - step) < 0.3 * step);
  const [a, b, c, d, e] = bell.map(({ intensity }) => intensity);
  return isEven && a < b && e < d && Math.min(b, d) > 0.05 * c && Math.max(b, d) > TOP * c ? step : undefined;
}

/** Whether the tallest point tops a bell; for a coarse one, whether those of the next hills do too. */
function hasProfileShape(points: readonly Peak[], hills = HILLS_IF_COARSE): boolean {
  const apex = strongestIn(points, 0, Infinity);
  if (!apex) return hills < HILLS_IF_COARSE;
  const step = stepOfBell(points, apex);
  if (step === undefined) return false;
  return (
    step < COARSE_STEP ||
    hills === 1 ||
    hasProfileShape(
      points.filter(({ mz }) => Math.abs(mz - apex.mz) > 0.5),
      hills - 1,
    )
  );
}

/** The vertex of a parabola through the logarithms of three points, which is exact for a Gaussian. */
function gaussianCentre([a, b, c]: readonly Peak[]): number {
  const left = Math.log(b.intensity / a.intensity) / (b.mz - a.mz);
  const right = Math.log(c.intensity / b.intensity) / (c.mz - b.mz);
  const centre = (a.mz + b.mz) / 2 + ((left / (left - right)) * (c.mz - a.mz)) / 2;
  return centre >= a.mz && centre <= c.mz ? centre : b.mz;
}

function centreOf(hill: readonly Peak[]): Peak {
  const apex = strongestIn(hill, 0, Infinity) as Peak;
  const at = hill.indexOf(apex);
  const top = hill.filter(({ intensity }) => intensity >= TOP * apex.intensity);
  const mz =
    top.length <= 7 && at > 0 && at + 1 < hill.length
      ? gaussianCentre(hill.slice(at - 1, at + 2))
      : apex.mz + top.reduce((sum, point) => sum + (point.mz - apex.mz) * point.intensity, 0) / totalIntensity(top);
  return { mz, intensity: apex.intensity };
}

/** One peak per hill. Hills end at a zero, at a gap in the sampling, and in a valley between two tops. O(n log n). */
function centroid(unsorted: readonly Peak[]): Peak[] {
  const points = byMz(unsorted);
  const stepAt = (at: number): number => points[at]?.mz - points[at - 1]?.mz || Infinity;
  const peaks: Peak[] = [];
  let hill: Peak[] = [];
  let height = 0;
  const endHill = (): void => {
    // Two points make no hill: a scan may be centroided already, whatever it declares.
    peaks.push(...(hill.length > 2 ? [centreOf(hill)] : hill));
    hill = [];
    height = 0;
  };
  for (const [at, point] of points.entries()) {
    const last = hill.at(-1)?.intensity ?? Infinity;
    const isGap = stepAt(at) > Math.min(WIDEST_STEP, GAP * stepAt(at - 1), GAP * stepAt(at + 1));
    if (point.intensity === 0 || isGap || (last < 0.7 * height && point.intensity > last)) endHill();
    if (point.intensity === 0) continue;
    hill.push(point);
    height = Math.max(height, point.intensity);
  }
  endHill();
  return peaks;
}

/** Centroids the scans that are declared to be profile data, or have that shape. */
export function centroidProfiles(spectrum: Spectrum, { notes }: Findings): Spectrum {
  const { ms1, profile } = spectrum;
  const scans = splitScans(spectrum);
  const isProfile = scans.map((scan) => scan.length > 0 && (profile?.ms2 === true || hasProfileShape(scan)));
  const hasMs1Profile = Array.isArray(ms1) && (profile?.ms1 === true || hasProfileShape(ms1));
  const levels = [...(hasMs1Profile ? ['MS1'] : []), ...(isProfile.includes(true) ? ['MS2'] : [])];
  if (levels.length === 0) return spectrum;
  notes.push({
    code: 'profile-data',
    message: `The ${levels.join(' and ')} peaks are profile data, and were centroided; the vendor's peak picking is better`,
  });
  return {
    ...spectrum,
    ...joinScans(scans.map((scan, at) => (isProfile[at] ? centroid(scan) : scan))),
    ms1: hasMs1Profile ? centroid(ms1) : ms1,
    profile: undefined,
  };
}
