import type { Polarity } from '../../../identify/spectrum/spectrum.js';
import { InputError } from '../../../support/errors.js';
import { describeHigherLevel, keepValue } from '../fields.js';
import type { Draft } from '../record.js';
import { type BinaryArray, decodeArray } from './binary-array.js';
import { Params, TERM } from './params.js';

/** The part of the MS1 scan that is kept, in Da from the precursor: its isotopes, and a peak that it may be one of. */
const MS1_WINDOW = { below: 1.5, above: 8.5 };

const SECONDS_PER_UNIT: Record<string, number> = { [TERM.minute]: 60, minute: 60, [TERM.millisecond]: 0.001 };

interface PeakArrays {
  readonly mz: Float64Array;
  readonly intensity: Float64Array;
}

/** A `spectrum` element. Its arrays are decoded when they are first needed. */
export class Scan {
  readonly id: string | undefined;
  readonly line: number;
  readonly length: number;
  /** Of the spectrum itself and its `scan` elements. */
  readonly params = new Params();
  /** Of its first precursor. */
  precursor: Params | undefined;
  /** The id of the scan in which that precursor was chosen. */
  parentId: string | undefined;
  instrument: string | undefined;
  mzArray: BinaryArray | undefined;
  intensityArray: BinaryArray | undefined;
  private decoded: PeakArrays | InputError | undefined;

  constructor(id: string | undefined, line: number, length: number) {
    this.id = id === undefined ? undefined : keepValue(id);
    this.line = line;
    this.length = length;
  }

  /** 0 for what is no mass spectrum, such as a UV trace. */
  level(): number {
    return this.params.number(TERM.msLevel) ?? (this.precursor ? 2 : Number(this.params.has(TERM.ms1Spectrum)));
  }

  polarity(): Polarity | undefined {
    if (this.params.has(TERM.negativeScan)) return 'negative';
    return this.params.has(TERM.positiveScan) ? 'positive' : undefined;
  }

  /** Describes the compound of an MS2 scan, with the isotope pattern from `survey`. */
  describe(draft: Draft, survey: Scan | undefined): void {
    this.describeHeader(draft);
    if (draft.header.error !== undefined) return;
    const peaks = this.peaks();
    if (peaks instanceof InputError) {
      draft.fail(peaks.reason);
      return;
    }
    for (const [at, mz] of peaks.mz.entries()) draft.addPeak(mz, peaks.intensity[at]);
    if (this.level() > 2) draft.warn(describeHigherLevel(this.level()));
    else survey?.addPattern(draft);
  }

  private describeHeader(draft: Draft): void {
    const { precursor, params } = this;
    const stated = [TERM.selectedIonMz, TERM.mz, TERM.isolationTarget].map((term) => precursor?.number(term) ?? 0);
    const charge = precursor?.number(TERM.chargeState) ?? 0;
    const time = params.number(TERM.scanStartTime);
    const unit = params.get(TERM.scanStartTime)?.unit ?? '';
    const secondsPerUnit = Object.hasOwn(SECONDS_PER_UNIT, unit) ? SECONDS_PER_UNIT[unit] : 1;
    Object.assign(draft.header, {
      id: this.id,
      name: keepValue(params.get(TERM.title)?.value ?? '') || undefined,
      precursorMz: stated.find((mz) => mz > 0),
      polarity: this.polarity() ?? (charge < 0 ? 'negative' : undefined),
      charge: Math.abs(charge) || undefined,
      instrument: this.instrument,
      retentionTime: time === undefined ? undefined : Number((time * secondsPerUnit).toPrecision(12)),
    });
  }

  private addPattern(draft: Draft): void {
    const { precursorMz } = draft.header;
    if (precursorMz === undefined) return;
    const peaks = this.peaks();
    if (peaks instanceof InputError) {
      draft.warn(`No isotope pattern is taken from the MS1 scan on line ${this.line}. ${peaks.reason}`);
      return;
    }
    draft.startScan('ms1');
    for (let at = 0; at < peaks.mz.length; at++) {
      const offset = peaks.mz[at] - precursorMz;
      const isNear = offset >= -MS1_WINDOW.below && offset <= MS1_WINDOW.above;
      if (isNear && peaks.intensity[at] > 0) draft.addPeak(peaks.mz[at], peaks.intensity[at]);
    }
  }

  private peaks(): PeakArrays | InputError {
    try {
      this.decoded ??= this.decode();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.decoded = error;
    }
    return this.decoded;
  }

  private decode(): PeakArrays {
    if (this.params.has(TERM.profile)) {
      throw new InputError('The scan is profile data; centroid it first, as with the peakPicking filter of msconvert');
    }
    if (!this.mzArray || !this.intensityArray) {
      if (this.length > 0) throw new InputError(`The scan has no ${this.mzArray ? 'intensity' : 'm/z'} array`);
      return { mz: new Float64Array(0), intensity: new Float64Array(0) };
    }
    const mz = decodeArray(this.mzArray);
    const intensity = decodeArray(this.intensityArray);
    if (mz.length !== intensity.length) {
      throw new InputError(`The scan has ${mz.length} m/z values, but ${intensity.length} intensities`);
    }
    return { mz, intensity };
  }
}
