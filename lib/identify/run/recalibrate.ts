import type { MassOffset, Spectrum } from '../spectrum/spectrum.js';
import { findMassOffset, type RecalibrateOptions } from './mass-offset.js';
import { peakCountOf } from './scan-group.js';
import { eachSpectrum, type Spectra } from './spectra.js';

/** How much of a stream is held back to measure its offset. */
export const HELD_BACK = { spectra: 50_000, peaks: 2_000_000 };

async function takeStart<Item extends Spectrum>(stream: AsyncIterator<Item>): Promise<Item[]> {
  const start: Item[] = [];
  for (let peaks = 0; peaks < HELD_BACK.peaks && start.length < HELD_BACK.spectra; ) {
    const next = await stream.next();
    if (next.done) break;
    start.push(next.value);
    peaks += peakCountOf(next.value);
  }
  return start;
}

function withOffset<Item extends Spectrum>(spectrum: Item, massOffset: MassOffset | null): Item {
  return massOffset ? { ...spectrum, massOffset } : spectrum;
}

/**
 * The spectra of one run, each with the `massOffset` that `findMassOffset` finds for the run; unchanged if it finds
 * none. `identify` takes that offset out of every m/z.
 *
 * @param spectra A function is called twice, to measure the whole run and then to pass it on. Anything else is read
 *   once, and measured on its first 50,000 spectra or two million peaks.
 * @example for await (const spectrum of recalibrate(() => readSpectra('run.mzML'))) await identify(spectrum);
 */
export async function* recalibrate<Item extends Spectrum>(
  spectra: Spectra<Item> | (() => Spectra<Item>),
  options: RecalibrateOptions = {},
): AsyncGenerator<Item, void> {
  if (typeof spectra === 'function') {
    const offset = await findMassOffset(spectra(), options);
    for await (const spectrum of eachSpectrum(spectra())) yield withOffset(spectrum, offset);
    return;
  }
  const stream = eachSpectrum(spectra);
  try {
    const start = await takeStart(stream);
    const offset = await findMassOffset(start, options);
    // From the end of the reversed list, so that each spectrum is let go as it is passed on.
    for (start.reverse(); start.length > 0; ) yield withOffset(start.pop() as Item, offset);
    for await (const spectrum of stream) yield withOffset(spectrum, offset);
  } finally {
    await stream.return();
  }
}
