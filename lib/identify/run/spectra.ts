import { badOption, checkIsObject } from '../../support/check.js';
import { InputError } from '../../support/errors.js';
import type { Spectrum } from '../spectrum/spectrum.js';

/** The records of one run, as a list or as `readSpectra` gives them. */
export type Spectra<Item extends Spectrum = Spectrum> = AsyncIterable<Item> | Iterable<Item>;

/** Undefined for a record that proves broken. A step on a run passes over it, and `identify` later says why it fails. */
export function unlessBroken<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Passes the records on. Throws an OptionError for what is no list or stream of objects. */
export async function* eachSpectrum<Item extends Spectrum>(spectra: Spectra<Item>): AsyncGenerator<Item, void> {
  const isIterable =
    typeof spectra === 'object' && spectra !== null && (Symbol.asyncIterator in spectra || Symbol.iterator in spectra);
  if (!isIterable) throw badOption('spectra', 'a list or a stream of spectra', spectra);
  for await (const spectrum of spectra) {
    checkIsObject('a spectrum', spectrum);
    yield spectrum;
  }
}
