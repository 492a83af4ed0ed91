// How a run's mass offset changes with time. The tube of a time-of-flight analyser follows the room's temperature.
import type { Level } from '../repair/offset.js';
import type { MassOffset, OffsetPoint } from '../spectrum/spectrum.js';
import { type Centre, findCentre, type Vote } from './centre.js';
import { toTenths } from './offset-curve.js';

const LEAST_PER_STRETCH = 5;
const MOST_STRETCHES = 6;
/** Two stretches of the run must differ by this many ppm, and this many standard errors. */
const CLEAR_DRIFT = { ppm: 2.5, errors: 3 };
const REACH = 15;

export interface TimedVote extends Vote {
  /** Seconds. */
  readonly time: number;
}

/** What is added to the run's offset, at two or more rising times. */
type Drift = readonly { readonly time: number; readonly ppm: number }[];

export type Drifts = Readonly<Partial<Record<Level, Drift>>>;

/** Linear between the points, and beyond them for as long as the nearest two are apart. */
export function driftAt(drift: Drift | undefined, time: unknown): number {
  if (!drift || typeof time !== 'number' || !Number.isFinite(time)) return 0;
  const next = drift.findIndex((point, at) => at > 0 && (point.time > time || at === drift.length - 1));
  const [early, late] = [drift[next - 1], drift[next]];
  const share = Math.min(Math.max((time - early.time) / (late.time - early.time), -1), 2);
  return early.ppm + share * (late.ppm - early.ppm);
}

/** The centres of equal stretches of the votes, if they clearly differ. O(n log n). */
function fitDrift(votes: readonly TimedVote[]): Drift | undefined {
  const sorted = votes.toSorted((a, b) => a.time - b.time);
  const count = Math.min(Math.floor(sorted.length / LEAST_PER_STRETCH), MOST_STRETCHES);
  const startOf = (stretch: number): number => Math.round((stretch * sorted.length) / count);
  const points = Array.from({ length: count }, (_, at) => {
    const stretch = sorted.slice(startOf(at), startOf(at + 1));
    const time = (stretch[(stretch.length - 1) >> 1].time + stretch[stretch.length >> 1].time) / 2;
    return { ...(findCentre(stretch, REACH) as Centre), time };
  }).filter(({ time }, at, all) => at === 0 || time > all[at - 1].time);
  const differ = (a: Centre, b: Centre): boolean =>
    a.ppm - b.ppm > Math.max(CLEAR_DRIFT.ppm, CLEAR_DRIFT.errors * Math.hypot(a.uncertainty, b.uncertainty));
  return points.some((a) => points.some((b) => differ(a, b)))
    ? points.map(({ time, ppm }) => ({ time, ppm }))
    : undefined;
}

/** How far the votes lie from their centre, with a drift taken out. */
function scatter(votes: readonly TimedVote[], drift: Drift | undefined): number {
  const left = votes.map(({ time, ppm, weight }) => ({ ppm: ppm - driftAt(drift, time), weight }));
  const centre = findCentre(left, REACH)?.ppm ?? 0;
  return left.reduce((sum, { ppm }) => sum + Math.min(Math.abs(ppm - centre), REACH), 0);
}

/**
 * There is far more evidence on the fragments, so the precursors take their drift, if it suits them. In an Orbitrap it
 * may not: there, the fragments' errors follow how full the trap is.
 */
export function fitDrifts(fragments: readonly TimedVote[], precursors: readonly TimedVote[]): Drifts {
  const fragment = fitDrift(fragments);
  const isShared = fragment && scatter(precursors, fragment) < scatter(precursors, undefined);
  return { fragment, precursor: isShared ? fragment : fitDrift(precursors) };
}

/** The offset at one time of the run. */
export function shiftOffset(offset: MassOffset, drifts: Drifts, time: unknown): MassOffset {
  const { precursorPpm, fragmentPpm, precursorCurve, fragmentCurve } = offset;
  const shift = (level: Level, ppm: number): number => toTenths(ppm + driftAt(drifts[level], time));
  const shifted = (level: Level, curve: readonly OffsetPoint[]): OffsetPoint[] =>
    curve.map(({ mz, ppm }) => ({ mz, ppm: shift(level, ppm) }));
  return {
    precursorPpm: shift('precursor', precursorPpm),
    fragmentPpm: shift('fragment', fragmentPpm),
    ...(precursorCurve && { precursorCurve: shifted('precursor', precursorCurve) }),
    ...(fragmentCurve && { fragmentCurve: shifted('fragment', fragmentCurve) }),
  };
}
