// How much likelier two ions elute as they do if they are of one molecule, than if they met by chance.
import { addTo, placeOf } from '../../support/lists.js';
import { correlation } from '../spectrum/correlation.js';
import type { Chromatogram } from '../spectrum/spectrum.js';
import { DRIFT_SLACK } from './drift.js';
import { Grid } from './grid.js';
import type { Ion } from './ions.js';
import type { Member } from './member.js';

/** In seconds: the deviations between the times of one molecule's ions, usual and wide, and the wide one's share. */
const SPREAD = { tops: 1.5, scans: 4, wideFactor: 2.5, wideShare: 0.15, reach: 3 };
/** A correlation of `even` says nothing, and one that is 0.1 higher multiplies the odds by e^(0.1 · slope). */
const SHAPE = { even: 0.7, slopeAbove: 6, slopeBelow: 10 };
/** What it is worth that the exporter puts two ions into one group, or into two. */
const STATED = { same: 5, apart: 0.3 };
/** Ions are counted so many seconds to either side. */
const CROWD_REACH = 15;
/** Per second. A few compounds are seldom a whole run, so no time counts as emptier. */
const LEAST_CROWD = 0.5;
/** Per second: the density at a gap of about two deviations. */
const TOGETHER = 0.03;
const MOST_PER_GROUP = 64;
const REACH = Math.max(DRIFT_SLACK.most, SPREAD.reach * SPREAD.scans);

export function shapeRatio(correlated: number): number {
  const excess = Math.min(correlated, 1) - SHAPE.even;
  return Math.exp(excess * (excess > 0 ? SHAPE.slopeAbove : SHAPE.slopeBelow));
}

function gapDensity(gap: number, deviation: number): number {
  const normal = (width: number): number => Math.exp(-((gap / width) ** 2) / 2) / (Math.sqrt(2 * Math.PI) * width);
  if (gap > SPREAD.reach * SPREAD.wideFactor * deviation) return 0;
  return (1 - SPREAD.wideShare) * normal(deviation) + SPREAD.wideShare * normal(SPREAD.wideFactor * deviation);
}

/** Over the MS1 scans that both have. */
function correlate(a: Chromatogram, b: Chromatogram): number | undefined {
  const shared = [...a.times.keys()].filter((at) => b.times.includes(a.times[at]));
  return correlation(
    shared.map((at) => a.heights[at]),
    shared.map((at) => b.heights[b.times.indexOf(a.times[at])]),
  );
}

function correlationOf(a: Member, b: Member): number | undefined {
  const asCompanion = (one: Member, other: Member): number | undefined =>
    one.companions?.find(({ mz }) => Math.abs(mz - other.mz) <= other.tolerance)?.correlation;
  const traced = a.chromatogram && b.chromatogram && correlate(a.chromatogram, b.chromatogram);
  return traced ?? asCompanion(a, b) ?? asCompanion(b, a);
}

/** The density of their gap in time, per second, times what their shapes and stated groups say. Both are of one file. */
function closeness(a: Member, b: Member): number {
  const isGrouped = a.groups?.some((label) => b.groups?.includes(label));
  const gap = Math.abs((a.ownTime ?? Infinity) - (b.ownTime ?? -Infinity));
  const correlated = correlationOf(a, b);
  const deviation = a.isScan || b.isScan || a.chromatogram ? SPREAD.scans : SPREAD.tops;
  const density = gapDensity(gap, deviation) * (correlated === undefined ? 1 : shapeRatio(correlated));
  if (isGrouped) return STATED.same * Math.max(density, gapDensity(SPREAD.tops, SPREAD.tops));
  return a.groups && b.groups ? STATED.apart * density : density;
}

/** The strongest members of two ions in the first file that has both. */
function meeting(a: Ion, b: Ion): readonly [Member, Member] | undefined {
  for (let left = 0, right = 0; left < a.tops.length && right < b.tops.length; ) {
    const order = a.tops[left].file - b.tops[right].file;
    if (order === 0) return [a.tops[left], b.tops[right]];
    if (order < 0) left++;
    else right++;
  }
  return undefined;
}

/** Whether two members of one file plainly elute together. */
export function areTogether(a: Member, b: Member): boolean {
  return closeness(a, b) >= TOGETHER;
}

export function eluteTogether(a: Ion, b: Ion): boolean {
  const met = meeting(a, b);
  return met !== undefined && areTogether(...met);
}

export class Coelution {
  private readonly grid: Grid<Ion>;
  private readonly groups = new Map<string, Ion[]>();
  /** The ions' times, rising: by file, and by whether they are positive. */
  private readonly times = new Map<number | boolean, number[]>();

  constructor(
    ions: readonly Ion[],
    private readonly slacks: ReadonlyMap<number, number>,
  ) {
    this.grid = new Grid(ions.filter(({ time }) => time !== undefined));
    for (const ion of ions) {
      if (ion.time !== undefined) addTo(this.times, ion.tops[0].isPositive, ion.time);
      for (const { file, time, groups = [] } of ion.tops) {
        if (time !== undefined) addTo(this.times, file, time);
        for (const key of groups.map((label) => `${file} ${label}`)) {
          if ((this.groups.get(key)?.length ?? 0) < MOST_PER_GROUP) addTo(this.groups, key, ion);
        }
      }
    }
    for (const times of this.times.values()) times.sort((a, b) => a - b);
  }

  /** Visits the other ions within `slack` of `mz` that may elute with `ion`, perhaps twice. */
  visit(ion: Ion, mz: number, slack: number, visitor: (other: Ion) => void): void {
    const visitOther = (other: Ion): void => {
      if (other !== ion && Math.abs(other.mz - mz) <= slack) visitor(other);
    };
    if (ion.time !== undefined) this.grid.visit(ion.time, REACH, mz, slack, visitOther);
    const { file, groups } = ion.tops[0];
    for (const label of groups ?? []) for (const other of this.groups.get(`${file} ${label}`) ?? []) visitOther(other);
  }

  /**
   * The likelihood ratio. Where many ions elute, a chance partner is as much likelier. Two ions that share no file could
   * have come from any, so their crowd is that of the whole study.
   */
  ratio(a: Ion, b: Ion): number {
    const met = meeting(a, b);
    const [first, second] = met ?? [a.tops[0], b.tops[0]];
    const around = ({ file, isPositive, time }: Member): number => this.crowdAt(met ? file : isPositive, time);
    const crowd = Math.max(LEAST_CROWD, (around(first) + around(second)) / 2);
    if (met) return closeness(first, second) / crowd;
    const gap = Math.abs((first.time ?? Infinity) - (second.time ?? -Infinity));
    const slack = Math.max(...[first, second].map(({ file }) => this.slacks.get(file) ?? 0));
    return gap > 1.5 * slack ? 0 : gapDensity(gap, slack / 2) / crowd;
  }

  private crowdAt(among: number | boolean, time: number | undefined): number {
    const times = this.times.get(among);
    if (times === undefined || time === undefined) return 0;
    return (placeOf(times, time + CROWD_REACH) - placeOf(times, time - CROWD_REACH)) / (2 * CROWD_REACH);
  }
}
