// How a run's mass errors depend on m/z. Mostly they do not; but an Orbitrap that was calibrated without light ions is
// right above m/z 300 and 20 ppm off at 70, and one value for all would only move the error.
import { offsetAt } from '../repair/offset.js';
import type { OffsetPoint } from '../spectrum/spectrum.js';
import { type Centre, findCentre, type Vote } from './centre.js';

const KNOTS = [60, 100, 150, 220, 320, 500, 800];
/** A knot with less weight of votes around it is left out. */
const LEAST_SUPPORT = 3;
/** A curve must leave the constant by this many ppm and this many standard errors, at one knot or more. */
const CLEAR_BEND = { ppm: 2.5, errors: 4 };
/** Each pass moves every knot to the centre of what the curve leaves unexplained around it. */
const PASSES = 3;

export interface MassVote extends Vote {
  readonly mz: number;
}

/** The errors of one MS level. */
export interface Errors extends Centre {
  /** Absent if one value serves for every m/z. */
  readonly curve?: readonly OffsetPoint[];
}

export function toTenths(ppm: number): number {
  return Math.round(10 * ppm) / 10 || 0;
}

/** The centre of what is left of the votes beside `curve`, each weighted by how near it is to the knot. */
function leftAt(
  knot: number,
  votes: readonly MassVote[],
  curve: readonly OffsetPoint[],
  reach: number,
): Centre | undefined {
  const hat = KNOTS.map((mz) => ({ mz, ppm: Number(mz === knot) }));
  const near = votes
    .map(({ mz, ppm, weight }) => ({ ppm: ppm - offsetAt(curve, mz), weight: weight * offsetAt(hat, mz) }))
    .filter(({ weight }) => weight > 0);
  const centre = findCentre(near, reach);
  return centre && centre.support >= LEAST_SUPPORT ? centre : undefined;
}

/** The typical error of at least one vote, and a piecewise linear curve if they clearly follow one. O(n log n). */
export function fitErrors(votes: readonly MassVote[], reach: number): Errors {
  const typical = findCentre(votes, reach) as Centre;
  const flat = [{ mz: KNOTS[0], ppm: typical.ppm }];
  const bends = KNOTS.flatMap((mz) => {
    const left = leftAt(mz, votes, flat, reach);
    return left ? [{ mz, ...left }] : [];
  });
  const isClear = ({ ppm, uncertainty }: Centre): boolean =>
    Math.abs(ppm) > Math.max(CLEAR_BEND.ppm, CLEAR_BEND.errors * uncertainty);
  if (bends.length < 2 || !bends.some(isClear)) return typical;
  let curve = bends.map(({ mz, ppm }) => ({ mz, ppm: typical.ppm + ppm }));
  for (let pass = 1; pass < PASSES; pass++) {
    const before = curve;
    curve = before.map(({ mz, ppm }) => ({ mz, ppm: toTenths(ppm + (leftAt(mz, votes, before, reach)?.ppm ?? 0)) }));
  }
  return { ...typical, curve };
}
