import {
  CARBON_13,
  CARBON_RATIO,
  joinScans,
  splitScans,
  strongestNear,
  totalIntensity,
} from '../spectrum/peak-lists.js';
import type { Peak, Spectrum } from '../spectrum/spectrum.js';
import type { Findings } from './findings.js';

/** In Da: wide enough for a precursor that is yet to be repaired. */
const SLACK = 0.02;
/** Comparing scans takes quadratic time, and only a few blocks of a feature can be meant as its MS1. */
const MOST_TRIED = 8;

/** Whether the precursor is among these peaks, with a 13C peak of a natural height. */
export function holdsIsotopePattern(peaks: readonly Peak[], precursorMz: number, charge = 1): boolean {
  const charges = Math.abs(charge) || 1;
  const own = strongestNear(peaks, precursorMz, SLACK);
  const next = own && strongestNear(peaks, own.mz + CARBON_13 / charges, SLACK / 2);
  if (!own || !next) return false;
  const ratio = next.intensity / own.intensity / (own.mz * charges);
  return ratio >= CARBON_RATIO.least && ratio <= CARBON_RATIO.most;
}

/** MS2 scans of one compound share their fragments, whereas its neighbours in MS1 are mostly other ions. */
function sharesFragments(scan: readonly Peak[], others: readonly Peak[], precursorMz: number): boolean {
  const cellOf = ({ mz }: Peak): number => Math.round(mz / SLACK);
  const known = new Set(others.map(cellOf));
  const rest = scan.filter(({ mz }) => mz < precursorMz - 0.5 || mz > precursorMz + 8.5);
  const shared = rest.filter((peak) => [-1, 0, 1].some((step) => known.has(cellOf(peak) + step)));
  return totalIntensity(shared) > 0.6 * totalIntensity(rest);
}

/** Of the scans that state no MS level, takes out those that are MS1. Notes a record that has nothing else. */
export function settleLevels(spectrum: Spectrum, precursorMz: number, { notes }: Findings): Spectrum {
  const { scansWithoutLevel, ms1 } = spectrum;
  if (!spectrum.peaks.some(({ intensity }) => intensity > 0)) {
    notes.push({
      code: 'no-ms2',
      message: 'The record has no MS2 peaks, so formulas are ranked by mass and isotope pattern alone',
    });
  }
  if (!Array.isArray(scansWithoutLevel) || ms1?.length) return spectrum;
  const scans = splitScans(spectrum);
  const hasPattern = scans.map((scan) => holdsIsotopePattern(scan, precursorMz, spectrum.charge));
  const fragments = scans.filter((_, at) => !hasPattern[at]).flat();
  const surveys = scansWithoutLevel
    .filter((at) => hasPattern[at] === true)
    .slice(0, MOST_TRIED)
    .map((at) => scans[at])
    .filter((scan) => !sharesFragments(scan, fragments, precursorMz));
  if (surveys.length === 0 || fragments.length === 0) return spectrum;
  notes.push({
    code: 'level-assumed',
    message: 'A block without an MS level holds the isotope pattern, and is taken for MS1',
  });
  const height = (scan: readonly Peak[]): number => strongestNear(scan, precursorMz, SLACK)?.intensity ?? 0;
  return {
    ...spectrum,
    ...joinScans(scans.filter((scan) => !surveys.includes(scan))),
    ms1: surveys.reduce((best, scan) => (height(scan) > height(best) ? scan : best)),
    scansWithoutLevel: undefined,
  };
}
