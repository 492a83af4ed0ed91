import type { ScoringModel } from '../identify/model/model.js';
import type { IdentifyOptions } from '../identify/options.js';
import type { SourcePosition } from '../support/errors.js';

export interface FitProgress {
  /** They come in this order. */
  readonly stage: 'reading' | 'fitting' | 'measuring';
  readonly done: number;
  /** Null while reading. */
  readonly total: number | null;
}

export interface SkippedRecord {
  readonly id: string | null;
  readonly source: SourcePosition | null;
  /** It starts with the file and line, where known. */
  readonly message: string;
}

/** `model` is the one to start from. The others mean what they do for `identify`. */
export interface FitOptions
  extends Pick<IdentifyOptions, 'model' | 'adduct' | 'polarity' | 'instrument' | 'ppm' | 'engine'> {
  /** The same spectra and seed give the same model; 1 by default. */
  readonly seed?: number;
  readonly onProgress?: (progress: FitProgress) => void;
  /** Hears of each record of the result's `skipped` as it is read. */
  readonly onSkip?: (record: SkippedRecord) => void;
}

export interface FitResult {
  /** A whole model, for the option `model` or a JSON file. */
  readonly model: ScoringModel;
  /** False if fitting did harm to the held-out part. `model` is then the one that it started from. */
  readonly isAdapted: boolean;
  /** How many spectra it was fitted on. */
  readonly fitted: number;
  /** The spectra of a fifth of the formulas, and how many got the right one first before fitting and after. */
  readonly heldOut: { readonly spectra: number; readonly before: number; readonly after: number };
  readonly skipped: readonly SkippedRecord[];
}
