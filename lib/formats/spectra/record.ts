import { strongestNear } from '../../identify/spectrum/peak-lists.js';
import type { Peak, Spectrum } from '../../identify/spectrum/spectrum.js';
import { InputError, type SourcePosition } from '../../support/errors.js';
import type { WarningCode } from '../../support/warnings.js';
import { MOST_PEAKS, MOST_WARNINGS } from './limits.js';

/** A spectrum from a file, with the labels that tie it to the user's other tables. */
export interface SpectrumRecord extends Spectrum {
  /** The compound's name, where the record has one besides its `id`. */
  readonly name?: string;
  readonly featureId?: string;
}

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };
export type Header = Mutable<
  Omit<
    SpectrumRecord,
    'peaks' | 'scanSizes' | 'scansWithoutLevel' | 'ms1' | 'ms1Scans' | 'warnings' | 'warningCodes' | 'source'
  >
>;

/**
 * `pattern` is an MS1 isotope pattern that was already extracted or merged; it is preferred to a plain scan.
 * A scan whose level is `unstated` counts as MS2.
 */
export type ScanKind = 'ms2' | 'unstated' | 'ms1' | 'pattern';

interface Scan {
  kind: ScanKind;
  /** m/z and intensity in turn: a quarter of the memory of peak objects. */
  readonly values: number[];
}

export type TimeUnit = 'seconds' | 'minutes';

const MOST_SCAN_LABELS = 1000;
const PRECURSOR_SEARCH_WIDTH = 0.05;

function isMs1({ kind }: Scan): boolean {
  return kind === 'ms1' || kind === 'pattern';
}

function toPeaks(scans: readonly Scan[]): Peak[] {
  const peaks: Peak[] = [];
  for (const { values } of scans) {
    for (let at = 0; at < values.length; at += 2) peaks.push({ mz: values[at], intensity: values[at + 1] });
  }
  return peaks;
}

function precursorIntensity({ values }: Scan, precursorMz: number): number {
  let most = 0;
  for (let at = 0; at < values.length; at += 2) {
    if (Math.abs(values[at] - precursorMz) <= PRECURSOR_SEARCH_WIDTH) most = Math.max(most, values[at + 1]);
  }
  return most;
}

/** Isotope ratios are best where the precursor is strongest. */
function bestMs1(scans: readonly Scan[], precursorMz = NaN): Scan {
  const patterns = scans.filter((scan) => scan.kind === 'pattern' && scan.values.length > 0);
  const choices = patterns.length > 0 ? patterns : scans;
  const strengths = choices.map((scan) => precursorIntensity(scan, precursorMz));
  return choices[strengths.indexOf(strengths.reduce((a, b) => Math.max(a, b)))];
}

export function withoutUndefined<T extends object>(object: T): T {
  const result: Partial<T> = {};
  for (const key in object) if (object[key] !== undefined) result[key] = object[key];
  return result as T;
}

/** One compound while it is being read, in any format. It keeps its first fault, and no peaks after that. */
export class Draft {
  readonly source: SourcePosition;
  header: Header = {};
  peakCount = 0;
  /** The record is a whole compound, whatever feature id it shares with others. */
  standsAlone = false;
  /** It has an accession, or lists of its own for each level, so only a feature id joins it to another. */
  isWhole = false;
  /** The compound's name, even if that serves as its id. */
  compoundName: string | undefined;
  /** It is a further list of peaks of the record before it. */
  continuesRecord = false;
  /** A retention time that names no unit, and the unit that its writer tends to mean. */
  bareTime: { readonly value: number; readonly usualUnit: TimeUnit } | undefined;
  private readonly scans: Scan[] = [];
  private readonly warnings = new Map<string, WarningCode>();

  constructor(file: string | undefined, line: number) {
    this.source = withoutUndefined({ file, line });
  }

  fail(reason: string, line = this.source.line): void {
    this.header.error ??= new InputError(reason, { file: this.source.file, line }).message;
  }

  failForPeaks(line?: number): void {
    this.fail(`The compound has more than ${MOST_PEAKS} peaks, which is the limit; is it profile data?`, line);
  }

  warn(code: WarningCode, message: string): void {
    if (this.warnings.size < MOST_WARNINGS) this.warnings.set(message, code);
  }

  startScan(kind: ScanKind): void {
    if (this.scans.at(-1)?.values.length === 0) this.scans.pop();
    this.scans.push({ kind, values: [] });
  }

  /** For formats that may state the MS level after the peaks. */
  setScanKind(kind: ScanKind): void {
    if (this.scans.length === 0) this.startScan(kind);
    for (const scan of this.scans) scan.kind = kind;
  }

  hasMs1(): boolean {
    return this.scans.some(isMs1);
  }

  startsUnstated(): boolean {
    return this.scans[0]?.kind === 'unstated';
  }

  /** The peaks of its first scan within `reach` of `mz`. */
  peaksNear(mz: number, reach: number): Peak[] {
    const { values = [] } = this.scans[0] ?? {};
    const peaks: Peak[] = [];
    for (let at = 0; at < values.length; at += 2) {
      if (Math.abs(values[at] - mz) <= reach) peaks.push({ mz: values[at], intensity: values[at + 1] });
    }
    return peaks;
  }

  /** The m/z of the strongest MS1 peak at the precursor, whose stated value may be rounded or uncalibrated. */
  precursorInMs1(): number | undefined {
    const { precursorMz = NaN } = this.header;
    return strongestNear(toPeaks(this.scans.filter(isMs1)), precursorMz, PRECURSOR_SEARCH_WIDTH)?.mz;
  }

  /** For lines that only looked like peaks. */
  dropPeaks(): void {
    this.scans.length = 0;
    this.peakCount = 0;
  }

  addPeak(mz: number, intensity: number, line?: number): void {
    if (this.header.error !== undefined) return;
    // Some exporters write `0 0` for an empty spectrum.
    if (mz === 0 && intensity === 0) return;
    if (!(mz > 0 && mz < Infinity && intensity >= 0 && intensity < Infinity)) {
      this.fail(`A peak needs a positive m/z and an intensity of at least 0, but has ${mz} and ${intensity}`, line);
    } else if (this.makeRoom(1, line)) {
      if (this.scans.length === 0) this.startScan('ms2');
      this.scans[this.scans.length - 1].values.push(mz, intensity);
    }
  }

  /** Takes in another block of the same compound. What this one states already stands. */
  absorb(other: Draft): void {
    // The scans of a compound are its MS2 scans, if it has any.
    const withMs2 = [this, other].filter(({ scans }) => !scans.every(isMs1));
    const labels = (withMs2.length > 0 ? withMs2 : [this, other]).flatMap(({ header }) => header.scans ?? []);
    const scans = labels.length > 0 ? [...new Set(labels)].slice(0, MOST_SCAN_LABELS) : undefined;
    this.header = { ...other.header, ...withoutUndefined({ ...this.header, scans }) };
    this.isWhole ||= other.continuesRecord;
    this.compoundName ??= other.compoundName;
    for (const [message, code] of other.warnings) this.warn(code, message);
    if (this.makeRoom(other.peakCount, other.source.line)) this.scans.push(...other.scans);
  }

  finish(): SpectrumRecord {
    const scans = this.header.error === undefined ? this.scans : [];
    const ms2 = scans.filter((scan) => !isMs1(scan) && scan.values.length > 0);
    const ms1 = scans.filter(isMs1);
    const unstated = ms2.flatMap(({ kind }, at) => (kind === 'unstated' ? [at] : []));
    return withoutUndefined({
      ...this.header,
      peaks: toPeaks(ms2),
      scanSizes: ms2.length > 1 ? ms2.map((scan) => scan.values.length / 2) : undefined,
      scansWithoutLevel: ms2.length > 1 && unstated.length > 0 ? unstated : undefined,
      ms1: ms1.length > 0 ? toPeaks([bestMs1(ms1, this.header.precursorMz)]) : undefined,
      ms1Scans: ms1.length > 0 ? ms1.length : undefined,
      source: this.source,
      warnings: this.warnings.size > 0 ? [...this.warnings.keys()] : undefined,
      warningCodes: this.warnings.size > 0 ? [...this.warnings.values()] : undefined,
    });
  }

  private makeRoom(peaks: number, line: number | undefined): boolean {
    const fits = this.peakCount + peaks <= MOST_PEAKS;
    if (fits) this.peakCount += peaks;
    else this.failForPeaks(line);
    return fits;
  }
}
