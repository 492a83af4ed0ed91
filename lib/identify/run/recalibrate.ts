import type { Spectrum } from '../spectrum/spectrum.js';
import { sizeOf } from './held-peaks.js';
import { measureRun, type RecalibrateOptions, type RunOffsets } from './mass-offset.js';
import { eachSpectrum, type Spectra } from './spectra.js';

/** How many peaks of a stream are held back to measure its offset. */
export const HELD_BACK = 1_000_000;

async function takeStart<Item extends Spectrum>(stream: AsyncIterator<Item>): Promise<Item[]> {
  const start: Item[] = [];
  for (let peaks = 0; peaks < HELD_BACK; ) {
    const next = await stream.next();
    if (next.done) break;
    start.push(next.value);
    peaks += sizeOf(next.value);
  }
  return start;
}

function withOffset<Item extends Spectrum>(spectrum: Item, offsets: RunOffsets): Item {
  const massOffset = offsets.of(spectrum);
  return massOffset ? { ...spectrum, massOffset } : spectrum;
}

/**
 * The spectra of one run, each with the `massOffset` of its polarity at its time; unchanged where none is
 * found. `identify` takes that offset out of every m/z.
 *
 * @param spectra A function is called twice, to measure the whole run and then to pass it on. Anything else is read
 *   once, and measured on its first million peaks.
 * @example for await (const spectrum of recalibrate(() => readSpectra('run.mzML'))) await identify(spectrum);
 */
export async function* recalibrate<Item extends Spectrum>(
  spectra: Spectra<Item> | (() => Spectra<Item>),
  options: RecalibrateOptions = {},
): AsyncGenerator<Item, void> {
  if (typeof spectra === 'function') {
    const offset = await measureRun(spectra(), options);
    for await (const spectrum of eachSpectrum(spectra())) yield withOffset(spectrum, offset);
    return;
  }
  const stream = eachSpectrum(spectra);
  try {
    const start = await takeStart(stream);
    const offset = await measureRun(start, options);
    // From the end of the reversed list, so that each spectrum is let go as it is passed on.
    for (start.reverse(); start.length > 0; ) yield withOffset(start.pop() as Item, offset);
    for await (const spectrum of stream) yield withOffset(spectrum, offset);
  } finally {
    await stream.return();
  }
}
