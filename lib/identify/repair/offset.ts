import { describeValue } from '../../support/check.js';
import { InputError } from '../../support/errors.js';
import type { MassOffset, OffsetPoint, Peak, Spectrum } from '../spectrum/spectrum.js';

const MOST_OFFSET_PPM = 1000;
const MOST_POINTS = 100;

export type Level = 'precursor' | 'fragment';

function isPpm(ppm: unknown): boolean {
  return typeof ppm === 'number' && Math.abs(ppm) <= MOST_OFFSET_PPM;
}

function checkCurve(level: Level, curve: readonly OffsetPoint[]): OffsetPoint[] {
  const isPoint = (point: OffsetPoint, at: number): boolean =>
    isPpm(point?.ppm) && Number.isFinite(point.mz) && point.mz > (curve[at - 1]?.mz ?? 0);
  if (Array.isArray(curve) && curve.length > 0 && curve.length <= MOST_POINTS && curve.every(isPoint)) {
    return curve.map(({ mz, ppm }) => ({ mz, ppm }));
  }
  throw new InputError(
    `Expected up to ${MOST_POINTS} points with a rising mz and a ppm for ${level}Curve, but received ${describeValue(curve)}`,
  );
}

/** A checked copy of a spectrum's offset. Throws an InputError if it is no offset. */
export function massOffsetOf({ massOffset }: Spectrum): MassOffset | undefined {
  if (massOffset === undefined || massOffset === null) return undefined;
  const { precursorPpm, fragmentPpm, precursorCurve, fragmentCurve } = massOffset;
  if (!isPpm(precursorPpm) || !isPpm(fragmentPpm)) {
    throw new InputError(
      `Expected precursorPpm and fragmentPpm for massOffset, but received ${describeValue(massOffset)}`,
    );
  }
  return {
    precursorPpm,
    fragmentPpm,
    ...(precursorCurve && { precursorCurve: checkCurve('precursor', precursorCurve) }),
    ...(fragmentCurve && { fragmentCurve: checkCurve('fragment', fragmentCurve) }),
  };
}

/** Linear between the points, and constant beyond them. */
export function offsetAt(curve: readonly OffsetPoint[], mz: number): number {
  const next = curve.findIndex((point) => point.mz > mz);
  if (next <= 0) return curve[next === 0 ? 0 : curve.length - 1].ppm;
  const [low, high] = [curve[next - 1], curve[next]];
  return low.ppm + ((high.ppm - low.ppm) * (mz - low.mz)) / (high.mz - low.mz);
}

export function ppmAt(offset: MassOffset, level: Level, mz: number): number {
  const curve = level === 'precursor' ? offset.precursorCurve : offset.fragmentCurve;
  if (curve) return offsetAt(curve, mz);
  return level === 'precursor' ? offset.precursorPpm : offset.fragmentPpm;
}

function divide(peaks: readonly Peak[], factorAt: (mz: number) => number): Peak[] {
  return peaks.map(({ mz, intensity }) => ({ mz: mz / factorAt(mz), intensity }));
}

/**
 * Leaves in every m/z just the precursor's offset, so that a peak of either level can stand in for the precursor. That
 * keeps its digits until it is repaired, for they show whether it was rounded.
 */
export function alignPeaks(spectrum: Spectrum): Spectrum {
  const offset = massOffsetOf(spectrum);
  if (!offset) return spectrum;
  const ppm = ppmAt(offset, 'precursor', spectrum.precursorMz as number);
  const align = (peaks: readonly Peak[], level: Level): Peak[] =>
    divide(peaks, (mz) => (1e6 + ppmAt(offset, level, mz)) / (1e6 + ppm));
  return {
    ...spectrum,
    peaks: align(spectrum.peaks, 'fragment'),
    ms1: spectrum.ms1 && align(spectrum.ms1, 'precursor'),
    massOffset: { precursorPpm: ppm, fragmentPpm: ppm },
  };
}

/** Takes the offset that `alignPeaks` left out of every m/z. */
export function removeOffset(spectrum: Spectrum): Spectrum {
  if (!spectrum.massOffset) return spectrum;
  const factor = 1 + spectrum.massOffset.precursorPpm * 1e-6;
  return {
    ...spectrum,
    precursorMz: (spectrum.precursorMz as number) / factor,
    peaks: divide(spectrum.peaks, () => factor),
    ms1: spectrum.ms1 && divide(spectrum.ms1, () => factor),
    massOffset: undefined,
  };
}
