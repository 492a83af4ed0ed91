// Whether one singly charged ion was isolated at all.
import { InputError } from '../../support/errors.js';
import { checkPeaks } from '../spectrum/check-spectrum.js';
import { CARBON_13, CARBON_RATIO, strongestNear, totalIntensity } from '../spectrum/peak-lists.js';
import type { Peak, Spectrum } from '../spectrum/spectrum.js';
import { type Findings, formatMz } from './findings.js';

/** Data-dependent windows reach 15 on Bruker's instruments, and most data-independent ones are wider. */
const WIDEST_WINDOW = 16;
/** Narrower windows are data-dependent; between the two, it depends on whether an ion lies at the centre. */
const NARROW_WINDOW = 4.5;
/** Taken to either side of a target whose window is not stated. */
const USUAL_REACH = 0.75;
/** In Da: two mentions of one ion differ by less. */
const SAME_ION = 0.05;
const MOST_CHARGES = 4;
/** The 13C peak beside the monoisotopic one, per Da, in a typical compound. */
const TYPICAL_RATIO = 0.00055;
/** With several charges, the peaks between whole units are the taller ones. */
const MOST_BETWEEN = 0.2;
/** In the collision cell, ions pick up water, oxygen or solvent, which weigh less. */
const HEAVIEST_UPTAKE = 45;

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

/** Whether the ion at `mz` is part of a pattern whose steps are 1 / `charge`. */
function hasCharge(peaks: readonly Peak[] | undefined, mz: number, charge: number, tolerance: number): boolean {
  const own = strongestNear(peaks, mz, 2 * tolerance);
  if (!own) return false;
  const height = (steps: number): number =>
    (strongestNear(peaks, own.mz + (steps * CARBON_13) / charge, tolerance + 0.002)?.intensity ?? 0) / own.intensity;
  const expected = TYPICAL_RATIO * mz * charge;
  const isNatural = (ratio: number): boolean => ratio > 0.3 * expected && ratio < 2.5 * expected;
  // A singly charged ion may lie on its own doubly charged dimer, whose half steps are then the weaker ones.
  if (isNatural(height(1)) && height(1) > 0.7 * height(charge) && (height(2) > 0 || charge === 2)) return true;
  return height(1) > 0 && height(1) < 1 && isNatural(1 / height(-1));
}

/** Converters guess the charge. Isotope peaks one unit apart, with none between them, show that there is one. */
export function lowerCharge(spectrum: Spectrum, tolerance: number, { notes }: Findings): Spectrum {
  const { ms1, precursorMz: mz = NaN, adduct } = spectrum;
  const charge = Math.abs(spectrum.charge ?? 1);
  if (!(charge > 1) || adduct !== undefined || !Array.isArray(ms1)) return spectrum;
  checkPeaks('ms1', ms1);
  const [own, between, next] = [0, 1 / charge, 1].map(
    (step) => strongestNear(ms1, mz + step * CARBON_13, 2 * tolerance)?.intensity ?? 0,
  );
  const ratio = next / own / mz;
  if (!(ratio >= CARBON_RATIO.least && ratio <= CARBON_RATIO.most) || between > MOST_BETWEEN * next) return spectrum;
  notes.push({
    code: 'charge-conflict',
    message: `The record states ${charge} charges, but the isotope peaks are one unit apart; one charge is used`,
  });
  return { ...spectrum, charge: Math.sign(Number(spectrum.charge)) };
}

/** Refuses an ion whose isotope peaks show several charges, and doubts one that is lighter than its fragments. */
export function checkCharge(spectrum: Spectrum, mz: number, tolerance: number, findings: Findings): void {
  const { ms1, peaks } = spectrum;
  for (let charge = 2; charge <= MOST_CHARGES; charge++) {
    if (!hasCharge(ms1?.length ? ms1 : peaks, mz, charge, tolerance)) continue;
    const evidence = `The precursor's isotope peaks are ${Number((1 / charge).toPrecision(2))} apart`;
    if (ms1?.length)
      throw new InputError(`${evidence}, so it has ${charge} charges; only singly charged ions are supported`);
    // In MS2 these peaks may be all that is left of a cluster that was isolated with the ion.
    findings.doubts.push({
      code: 'charge-conflict',
      message: `${evidence}, so it seems to have ${charge} charges; the formulas are for one`,
    });
    return;
  }
  const heavier = peaks.filter((peak) => peak.mz > mz + HEAVIEST_UPTAKE && peak.mz < 2 * mz);
  if (heavier.length < 2) return;
  const total = totalIntensity(peaks);
  const strong = heavier.filter(({ intensity }) => intensity > 0.03 * total);
  if (strong.length >= 2 && totalIntensity(strong) > 0.12 * total) {
    findings.doubts.push({
      code: 'charge-conflict',
      message: 'Strong fragments are heavier than the precursor: has it several charges, or were other ions let in?',
    });
  }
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
