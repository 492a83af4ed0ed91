import type { Peak, Polarity } from '../../../identify/spectrum/spectrum.js';
import { InputError } from '../../../support/errors.js';
import { placeOf } from '../../../support/lists.js';
import type { Draft } from '../record.js';

/** The part of the MS1 scan that is kept, in Da to either side: the precursor may be any peak of its pattern. */
const MS1_REACH = 8.5;
/** Further out, to its acetate adduct, the peaks that may be other ions of the molecule: tall enough, and not too many. */
const OTHER_IONS = { reach: 61, leastShare: 0.02, most: 2000 };
/** Waters' surveys are function 1. Later functions of level 1 are the lockspray, or fragment all ions. */
const LATER_FUNCTION = /\bfunction=(?!1\b)/;

export interface PeakArrays {
  readonly mz: Float64Array;
  readonly intensity: Float64Array;
}

export const NO_PEAKS: PeakArrays = { mz: new Float64Array(0), intensity: new Float64Array(0) };

export interface SurveyHeader {
  readonly id?: string;
  readonly line: number;
  /** Seconds. */
  readonly time?: number;
  readonly polarity?: Polarity;
  readonly isProfile?: boolean;
}

function sortedByMz(peaks: PeakArrays): PeakArrays {
  const { mz, intensity } = peaks;
  let sorted = 1;
  while (sorted < mz.length && mz[sorted - 1] <= mz[sorted]) sorted++;
  if (sorted >= mz.length) return peaks;
  const order = [...mz.keys()].filter((at) => !Number.isNaN(mz[at])).sort((a, b) => mz[a] - mz[b]);
  return { mz: Float64Array.from(order, (at) => mz[at]), intensity: Float64Array.from(order, (at) => intensity[at]) };
}

/** An MS1 scan, with nothing of the text that it was read from. */
export class Survey {
  readonly header: SurveyHeader;
  readonly isLockspray: boolean;
  /** Why its peaks cannot be read. */
  readonly fault: string | undefined;
  private readonly peaks: PeakArrays;

  constructor(header: SurveyHeader, peaks: PeakArrays | InputError) {
    this.header = header;
    this.isLockspray = LATER_FUNCTION.test(header.id ?? '');
    this.fault = peaks instanceof InputError ? peaks.reason : undefined;
    this.peaks = peaks instanceof InputError ? NO_PEAKS : sortedByMz(peaks);
  }

  get peakCount(): number {
    return this.peaks.mz.length;
  }

  /** Whether it may be of this polarity. */
  suits(polarity: Polarity | undefined): boolean {
    return !polarity || (this.header.polarity ?? polarity) === polarity;
  }

  /** The greatest intensity within `reach` of `target`. */
  heightNear(target: number, reach: number): number {
    return this.peakNear(target, reach)?.intensity ?? 0;
  }

  peakNear(target: number, reach: number): Peak | undefined {
    const { mz, intensity } = this.peaks;
    let peak: Peak | undefined;
    for (let at = placeOf(mz, target - reach); mz[at] <= target + reach; at++) {
      if (intensity[at] > (peak?.intensity ?? 0)) peak = { mz: mz[at], intensity: intensity[at] };
    }
    return peak;
  }

  /** Gives a compound the peaks around its precursor. */
  addPattern(draft: Draft, precursorMz: number): void {
    if (this.fault !== undefined) {
      draft.warn(
        'ms1-unused',
        `No isotope pattern is taken from the MS1 scan on line ${this.header.line}. ${this.fault}`,
      );
      return;
    }
    draft.startScan('ms1');
    if (this.header.isProfile) draft.header.profile = { ...draft.header.profile, ms1: true };
    const { mz, intensity } = this.peaks;
    const least = OTHER_IONS.leastShare * this.heightNear(precursorMz, 0.5) || Infinity;
    let others = 0;
    for (let at = placeOf(mz, precursorMz - OTHER_IONS.reach); mz[at] <= precursorMz + OTHER_IONS.reach; at++) {
      if (!(intensity[at] > 0)) continue;
      if (Math.abs(mz[at] - precursorMz) <= MS1_REACH || (intensity[at] >= least && others++ < OTHER_IONS.most))
        draft.addPeak(mz[at], intensity[at]);
    }
  }
}
