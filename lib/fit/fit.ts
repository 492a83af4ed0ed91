import { checkIdentifyOptions } from '../identify/options.js';
import type { Spectrum } from '../identify/spectrum/spectrum.js';
import { badOption, checkInteger, checkIsObject } from '../support/check.js';
import type { FitOptions, FitResult } from './options.js';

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
