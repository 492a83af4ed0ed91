import type { SourcePosition } from '../../support/errors.js';

export interface Peak {
  readonly mz: number;
  readonly intensity: number;
}

export type Polarity = 'positive' | 'negative';

/** One compound as it was measured. It is plain data that survives JSON; only `precursorMz` and `peaks` are needed. */
export interface Spectrum {
  readonly id?: string;
  /** Absent when the record states none; such a compound cannot be identified. */
  readonly precursorMz?: number;
  /** The MS2 peaks of all scans together, in any order. */
  readonly peaks: readonly Peak[];
  /** How many of `peaks` came from each MS2 scan, in turn. Absent for a single scan. */
  readonly scanSizes?: readonly number[];
  /** MS1 peaks around the precursor, from which its isotope pattern is taken. */
  readonly ms1?: readonly Peak[];
  /** How many MS1 scans the record held. */
  readonly ms1Scans?: number;
  /** In any usual spelling. */
  readonly adduct?: string;
  /** From the ion mode, else from the sign of the charge. The adduct overrules it. */
  readonly polarity?: Polarity;
  /** The number of charges, without sign, if the record states it. */
  readonly charge?: number;
  /** Free text, such as `qtof` or `LC-ESI-QFT`. */
  readonly instrument?: string;
  /** Seconds. */
  readonly retentionTime?: number;
  /** A formula that a library record states. It is shown beside the answer, and never influences it. */
  readonly statedFormula?: string;
  /** Settings of this compound alone, as a `.ms` file gives them. */
  readonly settings?: { readonly formula?: string; readonly elements?: string; readonly ppm?: number };
  /** Where the record starts. */
  readonly source?: SourcePosition;
  /** What the reader assumed or doubted. */
  readonly warnings?: readonly string[];
  /** Why the record could not be read, with file and line. `identify` turns it into this compound's failure. */
  readonly error?: string;
}

/** Takes a note for the compound's warnings. */
export type Warn = (message: string) => void;
