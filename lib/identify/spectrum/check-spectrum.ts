import { MOST_CHARGES } from '../../chemistry/adduct.js';
import { describeValue } from '../../support/check.js';
import { InputError, LimitError } from '../../support/errors.js';
import type { Peak, Spectrum } from './spectrum.js';

export const LARGEST_PRECURSOR_MZ = 3000;
/** Per compound, over all its scans; also the longest array in mzML and mzXML, once it is decompressed. */
export const MOST_PEAKS = 100_000;

export function checkPeaks(name: string, peaks: readonly Peak[]): void {
  if (!Array.isArray(peaks)) throw new InputError(`Expected a list for ${name}, but received ${describeValue(peaks)}`);
  if (peaks.length > MOST_PEAKS) {
    throw new LimitError(
      `The record has ${peaks.length} peaks, but at most ${MOST_PEAKS} are supported; centroid it first`,
    );
  }
  const isPeak = (peak: Peak): boolean =>
    Number.isFinite(peak?.mz) &&
    Number.isFinite(peak.intensity) &&
    peak.mz > 0 &&
    peak.intensity >= 0 &&
    peak.intensity < 1e300;
  const bad = peaks.findIndex((peak) => !isPeak(peak));
  if (bad >= 0) {
    const expected = 'a positive mz and an intensity of at least 0';
    throw new InputError(`Expected ${expected} for ${name}[${bad}], but received ${describeValue(peaks[bad])}`);
  }
}

export function checkMass(mz: number, charges: number): void {
  if (mz * charges <= LARGEST_PRECURSOR_MZ) return;
  const mass = `With ${charges} charges, the precursor weighs ${Math.round(mz * charges)} Da`;
  throw new LimitError(`${mass}, which is above the limit of ${LARGEST_PRECURSOR_MZ}`);
}

export function checkCharges({ charge, adduct }: Spectrum): void {
  if (Math.abs(charge ?? 1) > MOST_CHARGES) {
    const stated = adduct ? ` (${describeValue(adduct)})` : '';
    throw new InputError(
      `The precursor has ${Math.abs(charge as number)} charges${stated}; at most ${MOST_CHARGES} are supported`,
    );
  }
}

/** Returns the precursor's m/z. */
export function checkSpectrum(spectrum: Spectrum): number {
  const { precursorMz, peaks, ms1 } = spectrum;
  if (precursorMz === undefined || precursorMz === null) {
    throw new InputError('The record states no precursor m/z; give one with --precursor');
  }
  if (typeof precursorMz !== 'number' || !(precursorMz > 0)) {
    throw new InputError(`Expected a positive precursor m/z, but received ${describeValue(precursorMz)}`);
  }
  checkCharges(spectrum);
  if (precursorMz > LARGEST_PRECURSOR_MZ) {
    throw new LimitError(`The precursor m/z ${precursorMz} is above the limit of ${LARGEST_PRECURSOR_MZ}`);
  }
  checkPeaks('peaks', peaks);
  checkPeaks('ms1', ms1 ?? []);
  const hasSignal = ({ intensity }: Peak): boolean => intensity > 0;
  if (!peaks.some(hasSignal) && !ms1?.some(hasSignal)) throw new InputError('The record has no MS2 peaks');
  return precursorMz;
}
