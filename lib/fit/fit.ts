import type { ScoringModel } from '../identify/model/model.js';
import { checkIdentifyOptions, type IdentifyOptions } from '../identify/options.js';
import type { Spectrum } from '../identify/spectrum/spectrum.js';
import { badOption, checkInteger, checkIsObject } from '../support/check.js';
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

/**
 * Adapts the scoring model to annotated spectra, on the calling thread. Each record's `statedFormula` is its answer.
 *
 * @throws OptionError for a wrong option; InputError if no record is of use.
 * @example const { model } = await fit(readSpectra('standards.msp'));
 */
export async function fit(
  spectra: Iterable<Spectrum> | AsyncIterable<Spectrum>,
  options: FitOptions = {},
): Promise<FitResult> {
  checkIsObject('the spectra', spectra);
  if (!(Symbol.iterator in spectra || Symbol.asyncIterator in spectra))
    throw badOption('the spectra', 'a list or a stream', spectra);
  checkIdentifyOptions(options);
  if (options.seed !== undefined) checkInteger('seed', options.seed, 0, 2 ** 31 - 1);
  for (const name of ['onProgress', 'onSkip'] as const) {
    if (options[name] !== undefined && typeof options[name] !== 'function')
      throw badOption(name, 'a function', options[name]);
  }
  return (await import('./adapt.js')).adapt(spectra, options);
}
