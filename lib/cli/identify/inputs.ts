import { readSpectra, type SpectrumRecord } from '../../formats/spectra/read.js';
import { nameOfSource } from '../../formats/text/bytes.js';
import { InputError } from '../../support/errors.js';
import { fileIdentity } from '../overwrite.js';

/** The compounds of all files in turn. A file that cannot be read counts as one failed compound. */
async function* readFiles(files: readonly string[]): AsyncGenerator<SpectrumRecord> {
  for (const file of files) {
    try {
      yield* readSpectra(file);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      yield { peaks: [], source: { file: nameOfSource(file) }, error: error.message };
    }
  }
}

/** The input of a batch. It remembers each record until its result comes back. */
export class Inputs {
  private readonly files: readonly string[];
  private readonly keepsPeaks: boolean;
  private readonly underWay = new Map<number, SpectrumRecord>();
  private handedOut = 0;
  private total: number | undefined;
  private counting: Promise<void> | undefined;
  private isClosed = false;

  /** Without `keepsPeaks`, only the labels of a record are remembered. */
  constructor(files: readonly string[], keepsPeaks: boolean) {
    this.files = files;
    this.keepsPeaks = keepsPeaks;
  }

  async *spectra(): AsyncGenerator<SpectrumRecord> {
    for await (const spectrum of readFiles(this.files)) {
      this.underWay.set(++this.handedOut, this.keepsPeaks ? spectrum : { ...spectrum, peaks: [], ms1: undefined });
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
    this.counting ??= this.count().catch(() => {});
    return this.total && this.handedOut / this.total;
  }

  close(): void {
    this.isClosed = true;
  }

  private async count(): Promise<void> {
    // A pipe can be read only once.
    if (!this.files.every(fileIdentity)) return;
    let total = 0;
    for await (const _ of readFiles(this.files)) {
      if (this.isClosed) return;
      total++;
    }
    this.total = total;
  }
}
