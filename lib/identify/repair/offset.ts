import { describeValue } from '../../support/check.js';
import { InputError } from '../../support/errors.js';
import type { MassOffset, Peak, Spectrum } from '../spectrum/spectrum.js';

const MOST_OFFSET_PPM = 1000;

/** A checked copy of a spectrum's offset. Throws an InputError if it is no offset. */
export function massOffsetOf({ massOffset }: Spectrum): MassOffset | undefined {
  if (massOffset === undefined || massOffset === null) return undefined;
  const { precursorPpm, fragmentPpm } = massOffset;
  if ([precursorPpm, fragmentPpm].every((ppm) => typeof ppm === 'number' && Math.abs(ppm) <= MOST_OFFSET_PPM)) {
    return { precursorPpm, fragmentPpm };
  }
  throw new InputError(
    `Expected precursorPpm and fragmentPpm for massOffset, but received ${describeValue(massOffset)}`,
  );
}

function correct(peaks: readonly Peak[], ppm: number): Peak[] {
  return peaks.map(({ mz, intensity }) => ({ mz: mz / (1 + ppm * 1e-6), intensity }));
}

/** Takes the run's mass offset out of every m/z. */
export function removeOffset(spectrum: Spectrum): Spectrum {
  const offset = massOffsetOf(spectrum);
  if (!offset) return spectrum;
  return {
    ...spectrum,
    precursorMz: (spectrum.precursorMz as number) / (1 + offset.precursorPpm * 1e-6),
    peaks: correct(spectrum.peaks, offset.fragmentPpm),
    ms1: spectrum.ms1 && correct(spectrum.ms1, offset.precursorPpm),
    massOffset: undefined,
  };
}
