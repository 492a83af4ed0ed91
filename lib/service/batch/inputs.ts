import type { RunSteps } from '../../formats/results/compound.js';
import { readSpectra, type SpectrumRecord } from '../../formats/spectra/read.js';
import { nameOfSource } from '../../formats/text/bytes.js';
import type { RecalibrateOptions } from '../../identify/run/mass-offset.js';
import { AbortError, InputError } from '../../support/errors.js';
import { fileIdentity } from '../overwrite.js';
import { OffsetNotices } from './offsets.js';

type Records = AsyncIterable<SpectrumRecord>;

/** The input of a batch. It remembers each record until its result comes back. */
export class Inputs {
  readonly offsets = new OffsetNotices();
  private readonly files: readonly string[];
  private readonly steps: RunSteps;
  private readonly keepsPeaks: boolean;
  private readonly underWay = new Map<number, SpectrumRecord>();
  private handedOut = 0;
  private total: number | undefined;
  private counting: Promise<void> | undefined;
  private isClosed = false;

  /** Without `keepsPeaks`, only the labels of a record are remembered. */
  constructor(files: readonly string[], steps: RunSteps, keepsPeaks: boolean) {
    this.files = files;
    this.steps = steps;
    this.keepsPeaks = keepsPeaks;
  }

  /** The compounds of all files in turn. */
  async *spectra(options: RecalibrateOptions): AsyncGenerator<SpectrumRecord> {
    for (const file of this.files) {
      for await (const spectrum of await this.merged(await this.calibrated(file, options))) {
        this.underWay.set(++this.handedOut, this.keepsPeaks ? spectrum : { ...spectrum, peaks: [], ms1: undefined });
        yield spectrum;
      }
    }
  }

  /** The record at `index`, from 1, which is then forgotten. */
  take(index: number): SpectrumRecord {
    const spectrum = this.underWay.get(index) as SpectrumRecord;
    this.underWay.delete(index);
    return spectrum;
  }

  /**
   * For the progress bar. The first call starts a second pass that counts the compounds: reading is cheap beside
   * identifying, and the reader runs too far ahead for its place in the file to be of use.
   */
  shareRead(): number | undefined {
    this.counting ??= this.count().catch(() => {});
    return this.total && this.handedOut / this.total;
  }

  close(): void {
    this.isClosed = true;
  }

  /** A file that cannot be read counts as one failed compound. */
  private async *read(file: string): AsyncGenerator<SpectrumRecord> {
    try {
      for await (const spectrum of readSpectra(file)) {
        // A pass that only samples or counts yields nothing to its caller, and so would not notice the end.
        if (this.isClosed) throw new AbortError();
        yield spectrum;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      yield { peaks: [], source: { file: nameOfSource(file) }, error: error.message };
    }
  }

  private async calibrated(file: string, options: RecalibrateOptions): Promise<Records> {
    const name = nameOfSource(file) as string;
    if (!this.steps.recalibrate) return this.offsets.watch(name, this.read(file), options);
    const { recalibrate } = await import('../../identify/run/recalibrate.js');
    // A pipe can be read only once.
    const source = fileIdentity(file) ? (): Records => this.read(file) : this.read(file);
    return this.offsets.report(name, recalibrate(source, options));
  }

  private async merged(records: Records): Promise<Records> {
    return this.steps.mergeScans ? (await import('../../identify/run/merge-scans.js')).mergeScans(records) : records;
  }

  private async count(): Promise<void> {
    if (!this.files.every(fileIdentity)) return;
    let total = 0;
    for (const file of this.files) for await (const _ of await this.merged(this.read(file))) total++;
    this.total = total;
  }
}
