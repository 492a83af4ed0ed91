import { instrumentOf } from '../../../identify/spectrum/instrument.js';
import type { Polarity } from '../../../identify/spectrum/spectrum.js';
import { InputError } from '../../../support/errors.js';
import { parseNumber } from '../../text/numbers.js';
import { describeCharges, warnOfHigherLevel } from '../fields.js';
import { MOST_PEAKS } from '../limits.js';
import type { Draft, Header } from '../record.js';
import { tooLong } from './binary.js';
import { type PeakArrays, Survey } from './survey.js';

/** Thermo's filter line names the analyser of each scan, which converters do not always repeat. */
export function withAnalyser(instrument: string | undefined, filterLine = ''): string | undefined {
  if (filterLine.startsWith('FTMS') && instrumentOf(instrument) === 'unknown') return 'FTMS';
  if (!filterLine.startsWith('ITMS') || instrument?.endsWith('ion trap')) return instrument;
  return instrument === undefined ? 'ion trap' : `${instrument}, ion trap`;
}

/** One scan of a run. */
export abstract class Scan {
  /** What other scans call it. */
  readonly id: string | undefined;
  readonly line: number;
  /** The id of the scan in which its precursor was chosen. */
  parentId: string | undefined;

  constructor(id: string | undefined, line: number) {
    this.id = id;
    this.line = line;
  }

  /** 0 for what is no mass spectrum, such as a UV trace. */
  abstract level(): number;
  abstract polarity(): Polarity | undefined;
  abstract header(): Header;
  /** Where the converter could not tell the precursor's charge: a list such as `2,3`. */
  protected abstract possibleCharges(): string | undefined;
  protected abstract isProfile(): boolean;
  /** Throws an InputError without a place. */
  protected abstract decode(): PeakArrays;

  /** Describes the compound of an MS2 scan. */
  describe(draft: Draft): void {
    Object.assign(draft.header, this.header());
    if (draft.header.error !== undefined) return;
    const peaks = this.peaks();
    if (peaks instanceof InputError) {
      draft.fail(peaks.reason);
      return;
    }
    for (const [at, mz] of peaks.mz.entries()) draft.addPeak(mz, peaks.intensity[at]);
    if (this.isProfile()) draft.header.profile = { ms2: true };
    if (draft.header.charge === undefined) Object.assign(draft.header, this.listedCharges());
    if (draft.header.precursorMz === undefined) {
      draft.warn('mixed-precursors', 'The scan has no isolation window: is it an all-ion scan?');
    } else if (this.level() > 2) {
      warnOfHigherLevel(draft, this.level());
    }
  }

  toSurvey(): Survey {
    const { id, line } = this;
    const { retentionTime: time, polarity } = this.header();
    return new Survey({ id, line, time, polarity, isProfile: this.isProfile() }, this.peaks());
  }

  private listedCharges(): Header {
    const texts = (this.possibleCharges() ?? '').split(/[,;\s]+/, 20);
    return describeCharges(texts.map((text) => Math.abs(parseNumber(text) ?? 0)));
  }

  private peaks(): PeakArrays | InputError {
    try {
      return this.checked(this.decode());
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }

  private checked({ mz, intensity }: PeakArrays): PeakArrays {
    if (mz.length > MOST_PEAKS) throw tooLong();
    if (mz.length === intensity.length) return { mz, intensity };
    throw new InputError(`The scan has ${mz.length} m/z values, but ${intensity.length} intensities`);
  }
}
