// Compounds that are one ion measured again, in another scan or another file. They repeat each other's mistakes, so
// from here on they speak with one voice: the mean of their confidences.
import { bestOf, groupBy } from '../../support/lists.js';
import { likeness } from '../run/likeness.js';
import { DRIFT_SLACK } from './drift.js';
import { Grid } from './grid.js';
import type { Member } from './member.js';

export interface Ion {
  readonly members: Member[];
  /** Its strongest member in each file. The first gives it its m/z and time. */
  readonly tops: Member[];
  readonly mz: number;
  readonly time: number | undefined;
}

/** In seconds: between two scans of one peak, and between two records of one peak's top. */
const GAP = { scans: 15, tops: 3 };
/** Without times, only the spectra tell. */
const LEAST_LIKENESS = { timed: 0.4, untimed: 0.9 };

function looksSame(a: Member, b: Member): boolean {
  if (a.isPositive !== b.isPositive || Math.abs(a.mz - b.mz) > Math.max(a.tolerance, b.tolerance)) return false;
  if (!a.choices.some(({ form }) => b.allowed.has(form))) return false;
  const alike = a.fingerprint && b.fingerprint ? likeness(a.fingerprint, b.fingerprint) : undefined;
  if (a.time === undefined) return (alike ?? 0) >= LEAST_LIKENESS.untimed;
  return (alike ?? 1) >= LEAST_LIKENESS.timed || a.choices[0].molecule === b.choices[0].molecule;
}

/** `later` is of the same file. */
function followsInPeak(earlier: Member, later: Member): boolean {
  const [from = 0, to = 0] = [earlier.ownTime, later.ownTime];
  if (!earlier.isScan || !later.isScan) return to - from <= GAP.tops;
  return to - from <= GAP.scans && (later.valley ?? -Infinity) <= from;
}

/** The members of one file, by peak. */
function peaksOf(members: readonly Member[]): Member[][] {
  const peaks: Member[][] = [];
  const grid = new Grid<{ mz: number; time: number | undefined; peak: Member[] }>();
  for (const member of members.toSorted((a, b) => (a.ownTime ?? 0) - (b.ownTime ?? 0))) {
    const { mz, ownTime: time, tolerance } = member;
    let peak: Member[] | undefined;
    grid.visit(time, GAP.scans, mz, 2 * tolerance, (other) => {
      const last = other.peak[other.peak.length - 1];
      if (looksSame(last, member) && followsInPeak(last, member)) peak = other.peak;
    });
    const isFiled = peak !== undefined && peak[peak.length - 1].ownTime === time;
    peak ??= [];
    if (peak.push(member) === 1) peaks.push(peak);
    if (!isFiled) grid.add({ mz, time, peak });
  }
  return peaks;
}

function topOf(peak: readonly Member[]): Member {
  return peak.some(({ intensity }) => intensity)
    ? bestOf(peak, ({ intensity = 0 }) => intensity)
    : peak[peak.length >> 1];
}

/** The peaks of each file in turn join the ions so far, the nearest pairs first, and at most one peak each ion. */
export function findIons(members: readonly Member[], slacks: ReadonlyMap<number, number>): Ion[] {
  const ions: Ion[] = [];
  const grid = new Grid<Ion>();
  for (const [file, own] of groupBy(members, (member) => member.file)) {
    const peaks = peaksOf(own).map((peak) => ({ peak, top: topOf(peak) }));
    const pairs: { ion: Ion; at: number; distance: number }[] = [];
    for (const [at, { peak, top }] of peaks.entries()) {
      // Scans may miss the top of their peak.
      const reach = Math.max(slacks.get(file) ?? 0, top.isScan ? GAP.scans : DRIFT_SLACK.least);
      const [from = 0, to = 0] = [peak[0].time, peak[peak.length - 1].time];
      grid.visit(top.time, reach + Math.min(to - from, GAP.scans), top.mz, 2 * top.tolerance, (ion) => {
        if (looksSame(ion.tops[0], top)) pairs.push({ ion, at, distance: Math.abs((ion.time ?? 0) - (top.time ?? 0)) });
      });
    }
    const joined = new Set<number>();
    for (const { ion, at } of pairs.sort((a, b) => a.distance - b.distance)) {
      if (joined.has(at) || ion.tops[ion.tops.length - 1].file === file) continue;
      joined.add(at);
      for (const member of peaks[at].peak) ion.members.push(member);
      ion.tops.push(peaks[at].top);
    }
    for (const { peak, top } of peaks.filter((_, at) => !joined.has(at))) {
      const ion = { members: peak, tops: [top], mz: top.mz, time: top.time };
      ions.push(ion);
      grid.add(ion);
    }
  }
  return ions;
}
