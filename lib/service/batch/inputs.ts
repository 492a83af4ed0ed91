import type { RunSteps } from '../../formats/results/compound.js';
import { readSpectra, type SpectrumRecord } from '../../formats/spectra/read.js';
import type { ByteSource } from '../../formats/text/bytes.js';
import type { RecalibrateOptions } from '../../identify/run/mass-offset.js';
import { AbortError, InputError } from '../../support/errors.js';
import { OffsetNotices } from './offsets.js';

type Records = AsyncIterable<SpectrumRecord>;

export interface InputFile {
  /** What messages call it. */
  readonly name: string;
  open(): ByteSource;
  /** A pipe can be opened only once. */
  canReopen(): boolean;
}

/** The input of a batch, for the command and the page. It remembers each record until its result comes back. */
export class Inputs {
  readonly offsets = new OffsetNotices();
  private readonly files: readonly InputFile[];
  private readonly steps: RunSteps;
  private readonly keepsPeaks: boolean;
  private readonly underWay = new Map<number, SpectrumRecord>();
  private handedOut = 0;
  private total: number | undefined;
  private counting: Promise<void> | undefined;
  private isClosed = false;

  /** Without `keepsPeaks`, only the labels of a record are remembered. */
  constructor(files: readonly InputFile[], steps: RunSteps, keepsPeaks: boolean) {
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

  /** As `spectra`, for a caller that keeps the records itself. */
  async *handOver(options: RecalibrateOptions): AsyncGenerator<SpectrumRecord> {
    for await (const spectrum of this.spectra(options)) {
      this.take(this.handedOut);
      yield spectrum;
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
    this.counting ??= this.count().then(
      (total) => {
        this.total = total;
      },
      () => {},
    );
    return this.total && this.handedOut / this.total;
  }

  /** How many compounds there will be, by a pass of its own; undefined if a file allows none. */
  async count(): Promise<number | undefined> {
    if (!this.files.every((file) => file.canReopen())) return undefined;
    let total = 0;
    for (const file of this.files) for await (const _ of await this.merged(this.read(file))) total++;
    return total;
  }

  close(): void {
    this.isClosed = true;
  }

  /** A file that cannot be read counts as one failed compound. */
  private async *read(file: InputFile): AsyncGenerator<SpectrumRecord> {
    try {
      for await (const spectrum of readSpectra(file.open(), { file: file.name, chromatograms: this.steps.link })) {
        // A pass that only samples or counts yields nothing to its caller, and so would not notice the end.
        if (this.isClosed) throw new AbortError();
        yield spectrum;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      yield { peaks: [], source: { file: file.name }, error: error.message };
    }
  }

  private async calibrated(file: InputFile, options: RecalibrateOptions): Promise<Records> {
    const { name } = file;
    if (!this.steps.recalibrate) return this.offsets.watch(name, this.read(file), options);
    const { recalibrate } = await import('../../identify/run/recalibrate.js');
    const source = file.canReopen() ? (): Records => this.read(file) : this.read(file);
    return this.offsets.report(name, recalibrate(source, options));
  }

  private async merged(records: Records): Promise<Records> {
    return this.steps.mergeScans ? (await import('../../identify/run/merge-scans.js')).mergeScans(records) : records;
  }
}
