// Puts the times of several files on one clock. Anchors are the formulas that lead at one time only, in a file and in
// those before it. The drift is a line through their shifts (by medians, so that isomers do no harm), plus the median
// of what the nearest anchors leave. O(n log n).

import { groupBy, placeOf } from '../../support/lists.js';
import { median } from '../ranking/annotation.js';
import type { Composition, Member } from './member.js';

/** In seconds: the widest peak, and the largest drift. */
const WIDEST_PEAK = 30;
const MOST_DRIFT = 180;
const LEAST_ANCHORS = 3;
const NEAREST_ANCHORS = 11;
/** How far apart one molecule may lie in two files: after alignment, in deviations and in seconds; and without. */
export const DRIFT_SLACK = { deviations: 4, least: 8, most: 30, unaligned: 20 };

interface Anchor {
  readonly time: number;
  readonly shift: number;
}

function middle(values: readonly number[]): number {
  return median(values) ?? 0;
}

function singleTimes(members: readonly Member[]): Map<Composition, number> {
  const times = new Map<Composition, number>();
  for (const [molecule, leading] of groupBy(members, ({ choices }) => choices[0].molecule)) {
    const all = leading.map(({ time }) => time as number).sort((a, b) => a - b);
    if (all[all.length - 1] - all[0] <= WIDEST_PEAK) times.set(molecule, middle(all));
  }
  return times;
}

/** `anchors` rise in time. */
function fitDrift(anchors: readonly Anchor[]): (time: number) => number {
  const half = anchors.length >> 1;
  const slopes = anchors.slice(0, half).flatMap((early, at) => {
    const late = anchors[anchors.length - half + at];
    return late.time - early.time > WIDEST_PEAK ? [(late.shift - early.shift) / (late.time - early.time)] : [];
  });
  const slope = slopes.length >= 2 ? middle(slopes) : 0;
  const times = anchors.map(({ time }) => time);
  const rests = anchors.map(({ time, shift }) => shift - slope * time);
  return (time) => {
    const first = Math.max(0, Math.min(placeOf(times, time) - (NEAREST_ANCHORS >> 1), times.length - NEAREST_ANCHORS));
    return slope * time + middle(rests.slice(first, first + NEAREST_ANCHORS));
  };
}

/** Moves the times of one file's members. Returns their slack. */
function alignFile(members: readonly Member[], reference: ReadonlyMap<Composition, number>): number {
  const anchors = [...singleTimes(members)]
    .map(([molecule, time]) => ({ time, shift: (reference.get(molecule) ?? Infinity) - time }))
    .filter(({ shift }) => Math.abs(shift) <= MOST_DRIFT)
    .sort((a, b) => a.time - b.time);
  if (anchors.length < LEAST_ANCHORS) return DRIFT_SLACK.unaligned;
  const driftAt = fitDrift(anchors);
  const deviation = 1.48 * middle(anchors.map(({ time, shift }) => Math.abs(shift - driftAt(time))));
  if (deviation > DRIFT_SLACK.most / 2) return DRIFT_SLACK.unaligned;
  for (const member of members) member.time = (member.ownTime as number) + driftAt(member.ownTime as number);
  return Math.min(Math.max(DRIFT_SLACK.deviations * deviation, DRIFT_SLACK.least), DRIFT_SLACK.most);
}

/** Sets each member's `time`. Returns, by file, how far such a time may be off. */
export function alignTimes(members: readonly Member[]): Map<number, number> {
  const reference = new Map<Composition, number>();
  const slacks = new Map<number, number>();
  const timed = members.filter(({ ownTime }) => ownTime !== undefined);
  for (const [file, own] of groupBy(timed, (member) => member.file)) {
    slacks.set(file, slacks.size === 0 ? DRIFT_SLACK.least : alignFile(own, reference));
    for (const [molecule, time] of singleTimes(own)) if (!reference.has(molecule)) reference.set(molecule, time);
  }
  return slacks;
}
