// The spectra of a run from which its mass offset is measured.
import type { IdentifyOptions } from '../options.js';
import { repairSpectrum } from '../repair/repair.js';
import { splitScans, strongest, totalIntensity } from '../spectrum/peak-lists.js';
import type { Spectrum } from '../spectrum/spectrum.js';
import { EvenSample } from './even-sample.js';
import { unlessBroken } from './spectra.js';

const POOL_SIZE = 1000;
const MOST_CALIBRANTS = 120;
/** Heavier ions have too many formulas to be sure of, and take long. */
const HEAVIEST = { oneCharge: 1000, severalCharges: 1300 };
export const LEAST_FRAGMENTS = 3;
/** Strong peaks have the best masses, and few make a quick tree. */
export const PEAKS_PER_CALIBRANT = 20;
/** In Da around the precursor: its isotope pattern. */
const MS1_REACH = 8.5;
const MOST_MS1_PEAKS = 100;

/** A small, repaired copy of a record. Undefined for one that is broken, doubtful, heavy or without fragments. */
function toCalibrant(record: Spectrum, options: IdentifyOptions): Spectrum | undefined {
  if (record.error !== undefined || !(record.peaks?.length >= LEAST_FRAGMENTS)) return undefined;
  const { spectrum, doubts, isotopeSteps, otherCharges } = repairSpectrum(
    { ...record, massOffset: undefined },
    options,
  );
  const {
    precursorMz = NaN,
    precursorRounding,
    adduct,
    polarity,
    instrument,
    id,
    ms1,
    retentionTime,
    charge,
  } = spectrum;
  const charges = Math.abs(charge ?? 1) || 1;
  const isHeavy = precursorMz * charges > (charges > 1 ? HEAVIEST.severalCharges : HEAVIEST.oneCharge);
  if (doubts.length > 0 || isotopeSteps || otherCharges?.length || precursorRounding || isHeavy) return undefined;
  const scan = splitScans(spectrum)
    .map((peaks) => peaks.filter(({ mz }) => mz < precursorMz - 0.5 || (charges > 1 && mz > precursorMz + MS1_REACH)))
    .reduce((best, peaks) => (totalIntensity(peaks) > totalIntensity(best) ? peaks : best));
  const peaks = strongest(scan, PEAKS_PER_CALIBRANT);
  if (peaks.length < LEAST_FRAGMENTS) return undefined;
  const pattern = ms1?.filter(({ mz }) => Math.abs(mz - precursorMz) <= MS1_REACH);
  const settings = { ...spectrum.settings, ppm: undefined };
  return {
    id,
    precursorMz,
    adduct,
    polarity,
    charge,
    instrument,
    retentionTime,
    settings,
    peaks,
    ms1: pattern && strongest(pattern, MOST_MS1_PEAKS),
  };
}

/** Collects spectra from all over a run, in constant memory. */
export class Calibrants {
  private readonly pool = new EvenSample<Spectrum>(POOL_SIZE);
  private readonly options: IdentifyOptions;

  constructor(options: IdentifyOptions) {
    this.options = options;
  }

  add(record: Spectrum): void {
    this.pool.offer(() => unlessBroken(() => toCalibrant(record, this.options)));
  }

  all(): readonly Spectrum[] {
    return this.pool.items();
  }

  /** Those to identify, the lightest first: spread over the run, and each precursor once unless that leaves too few. */
  chosen(): readonly Spectrum[] {
    const byPrecursor = new Map(this.all().map((one) => [Math.round(100 * Number(one.precursorMz)), one]));
    const choices = byPrecursor.size >= MOST_CALIBRANTS / 10 ? [...byPrecursor.values()] : this.all();
    const count = Math.min(choices.length, MOST_CALIBRANTS);
    return Array.from({ length: count }, (_, at) => choices[Math.floor((at * choices.length) / count)]).sort(
      (a, b) => Number(a.precursorMz) - Number(b.precursorMz),
    );
  }
}
