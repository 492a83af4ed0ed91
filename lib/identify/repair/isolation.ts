// Whether one ion was isolated at all.
import { InputError } from '../../support/errors.js';
import { strongestNear } from '../spectrum/peak-lists.js';
import type { Spectrum } from '../spectrum/spectrum.js';
import { type Findings, formatMz } from './findings.js';

/** Data-dependent windows reach 15 on Bruker's instruments, and most data-independent ones are wider. */
const WIDEST_WINDOW = 16;
/** Narrower windows are data-dependent; between the two, it depends on whether an ion lies at the centre. */
const NARROW_WINDOW = 4.5;
/** Taken to either side of a target whose window is not stated. */
const USUAL_REACH = 0.75;
/** In Da: two mentions of one ion differ by less. */
const SAME_ION = 0.05;

function widthOf({ isolationWindow }: Spectrum): number {
  return Number(isolationWindow?.below) + Number(isolationWindow?.above) || 0;
}

/** Throws an InputError for a scan that has no one precursor. */
export function refuseMixtures(spectrum: Spectrum): void {
  const width = widthOf(spectrum);
  if (width > WIDEST_WINDOW) {
    throw new InputError(
      `The isolation window is ${formatMz(width)} m/z wide, as in all-ion and DIA scans, which have no one precursor`,
    );
  }
  const { precursorMz = NaN, otherPrecursors } = spectrum;
  const others = Array.isArray(otherPrecursors)
    ? otherPrecursors.filter((mz) => Math.abs(mz - precursorMz) > SAME_ION)
    : [];
  if (others.length === 0) return;
  const listed = [precursorMz, ...others.slice(0, 4)].map((mz) => formatMz(Number(mz))).join(', ');
  throw new InputError(`The scan has several precursors (m/z ${listed}), whose fragments cannot be told apart`);
}

/** Whether the isolation window let this m/z through; undefined if the record states none. */
export function isIsolated({ isolationWindow }: Spectrum, mz: number): boolean | undefined {
  const { target = NaN, below, above } = isolationWindow ?? {};
  if (typeof target !== 'number' || !(target > 0)) return undefined;
  return (
    mz >= target - (Number(below) || USUAL_REACH) - SAME_ION && mz <= target + (Number(above) || USUAL_REACH) + SAME_ION
  );
}

/** A data-independent window is centred on no ion. */
export function checkWindowCentre(spectrum: Spectrum, mz: number, tolerance: number, { doubts }: Findings): void {
  const width = widthOf(spectrum);
  if (width <= NARROW_WINDOW || strongestNear(spectrum.ms1, mz, 2 * tolerance)) return;
  if (strongestNear(spectrum.peaks, mz, 2 * tolerance)) return;
  doubts.push({
    code: 'mixed-precursors',
    message: `The isolation window is ${formatMz(width)} m/z wide, with no peak at the precursor: is this a DIA scan?`,
  });
}
