import type { Polarity } from '../../../identify/spectrum/spectrum.js';
import { InputError } from '../../../support/errors.js';
import { describeHigherLevel } from '../fields.js';
import { MOST_PEAKS } from '../limits.js';
import type { Draft, Header } from '../record.js';
import { tooLong } from './binary.js';

/** The part of the MS1 scan that is kept, in Da to either side: the precursor may be any peak of its pattern. */
const MS1_REACH = 8.5;
/** Further out, to its acetate adduct, the peaks that may be other ions of the molecule: tall enough, and not too many. */
const OTHER_IONS = { reach: 61, leastShare: 0.02, most: 2000 };

export interface PeakArrays {
  readonly mz: Float64Array;
  readonly intensity: Float64Array;
}

export const NO_PEAKS: PeakArrays = { mz: new Float64Array(0), intensity: new Float64Array(0) };

/** Thermo's filter line names the analyser of each scan, which converters do not always repeat. */
export function withAnalyser(instrument: string | undefined, filterLine = ''): string | undefined {
  if (!filterLine.startsWith('ITMS') || instrument?.endsWith('ion trap')) return instrument;
  return instrument === undefined ? 'ion trap' : `${instrument}, ion trap`;
}

/** One scan of a run. Its arrays are decoded when they are first needed. */
export abstract class Scan {
  /** What other scans call it. */
  readonly id: string | undefined;
  readonly line: number;
  /** The id of the scan in which its precursor was chosen. */
  parentId: string | undefined;
  private decoded: PeakArrays | InputError | undefined;

  constructor(id: string | undefined, line: number) {
    this.id = id;
    this.line = line;
  }

  /** 0 for what is no mass spectrum, such as a UV trace. */
  abstract level(): number;
  abstract polarity(): Polarity | undefined;
  abstract header(): Header;
  protected abstract isProfile(): boolean;
  /** Throws an InputError without a place. */
  protected abstract decode(): PeakArrays;

  /** Describes the compound of an MS2 scan, with the isotope pattern from `survey`. */
  describe(draft: Draft, survey: Scan | undefined): void {
    Object.assign(draft.header, this.header());
    if (draft.header.error !== undefined) return;
    const peaks = this.peaks();
    if (peaks instanceof InputError) {
      draft.fail(peaks.reason);
      return;
    }
    for (const [at, mz] of peaks.mz.entries()) draft.addPeak(mz, peaks.intensity[at]);
    if (this.isProfile()) draft.header.profile = { ms2: true };
    const { precursorMz } = draft.header;
    if (precursorMz === undefined) draft.warn('The scan has no isolation window: is it an all-ion scan?');
    else if (this.level() > 2) draft.warn(describeHigherLevel(this.level()));
    else survey?.addPattern(draft, precursorMz);
  }

  /** The greatest intensity within `reach` of `mz`. */
  heightNear(mz: number, reach: number): number {
    const peaks = this.peaks();
    if (peaks instanceof InputError) return 0;
    let height = 0;
    for (let at = 0; at < peaks.mz.length; at++) {
      if (Math.abs(peaks.mz[at] - mz) <= reach && peaks.intensity[at] > height) height = peaks.intensity[at];
    }
    return height;
  }

  private addPattern(draft: Draft, precursorMz: number): void {
    const peaks = this.peaks();
    if (peaks instanceof InputError) {
      draft.warn(`No isotope pattern is taken from the MS1 scan on line ${this.line}. ${peaks.reason}`);
      return;
    }
    draft.startScan('ms1');
    if (this.isProfile()) draft.header.profile = { ...draft.header.profile, ms1: true };
    const least = OTHER_IONS.leastShare * this.heightNear(precursorMz, 0.5) || Infinity;
    let others = 0;
    for (let at = 0; at < peaks.mz.length; at++) {
      const distance = Math.abs(peaks.mz[at] - precursorMz);
      const intensity = peaks.intensity[at];
      if (!(distance <= OTHER_IONS.reach && intensity > 0)) continue;
      if (distance <= MS1_REACH || (intensity >= least && others++ < OTHER_IONS.most))
        draft.addPeak(peaks.mz[at], intensity);
    }
  }

  peaks(): PeakArrays | InputError {
    try {
      this.decoded ??= this.checked(this.decode());
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.decoded = error;
    }
    return this.decoded;
  }

  private checked({ mz, intensity }: PeakArrays): PeakArrays {
    if (mz.length > MOST_PEAKS) throw tooLong();
    if (mz.length === intensity.length) return { mz, intensity };
    throw new InputError(`The scan has ${mz.length} m/z values, but ${intensity.length} intensities`);
  }
}
