// Turns library spectra into what a laboratory has: measured m/z, and often no adduct.
import type { Random } from '../graph/generate/random.js';
import { instrumentOf } from '../identify/spectrum/instrument.js';
import type { Peak, Spectrum } from '../identify/spectrum/spectrum.js';
import { onePpm } from '../identify/spectrum/tolerance.js';
import type { Sample } from './sample.js';

/** Typical mass errors, in ppm. One in four is `WIDER` times as large. */
const DEVIATION = { orbitrap: 0.9, qtof: 2.2, unknown: 1.5 };
const WIDER = 2.2;

export function simulatedError(spectrum: Spectrum, random: Random): number {
  return DEVIATION[instrumentOf(spectrum.instrument)] * (random.uniform() < 0.25 ? WIDER : 1) * random.normal();
}

export function movePeaks(peaks: readonly Peak[], move: (mz: number) => number): Peak[] {
  return peaks.map(({ mz, intensity }) => ({ mz: move(mz), intensity }));
}

/** With simulated errors in place of calculated m/z. */
export function asMeasured(sample: Sample, random: Random): Spectrum {
  let { spectrum } = sample;
  const blur = (mz: number, offset = 0): number => mz + (offset + simulatedError(spectrum, random)) * onePpm(mz);
  if (sample.hasCalculatedPeaks) spectrum = { ...spectrum, peaks: movePeaks(spectrum.peaks, blur) };
  if (!sample.hasCalculatedPrecursor) return spectrum;
  // A precursor from MS1 shares only some of the offset of MS2.
  return { ...spectrum, precursorMz: blur(sample.calculatedMz, sample.offset * random.uniform()) };
}

export function withoutAdduct(spectrum: Spectrum, adduct: string): Spectrum {
  return { ...spectrum, adduct: undefined, polarity: adduct.endsWith('+') ? 'positive' : 'negative' };
}
