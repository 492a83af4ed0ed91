// Precursor fields that hold something other than the ion's measured m/z.
import { type Adduct, adductMz, isIntrinsic } from '../../chemistry/adduct.js';
import { type Formula, formulaMass, parseFormula } from '../../chemistry/formula.js';
import { isotopePattern, MOST_ISOTOPE_PEAKS } from '../../chemistry/isotopes.js';
import { strongestIn, strongestNear } from '../spectrum/peak-lists.js';
import type { Peak, Spectrum } from '../spectrum/spectrum.js';
import { type Findings, formatMz } from './findings.js';
import { roundedDecimals } from './rounding.js';

/** A set mass or an uncalibrated field is no further from its peak than the wider of these. */
const FURTHEST = { dalton: 0.05, ppm: 150 };
/** A weaker MS2 peak, beside the strongest, is too easily noise to be taken for the precursor unasked. */
const LEAST_ALTERNATIVE_HEIGHT = 0.02;
/** So tall a peak so far from a right precursor that has none is rare, so its reading need hardly lead. */
const SURVIVOR = { height: 0.3, ppm: 50, leads: { castsDoubt: -0.5, wins: 0.25 } };
/** In Da: tables of atomic weights differ. */
const AVERAGE_MASS_SLACK = 0.01;

/** The strongest peak in a range, in MS1 if it has one. */
function measuredIn({ ms1, peaks }: Spectrum, low: number, high: number): Peak | undefined {
  const inMs1 = strongestIn(ms1, low, high);
  const inMs2 = strongestIn(peaks, low, high);
  // Of several ions in MS1, the one that survives in MS2 was fragmented.
  return (inMs2 && strongestNear(ms1, inMs2.mz, 20e-6 * inMs2.mz)) ?? inMs1 ?? inMs2;
}

function undoRounding(
  spectrum: Spectrum,
  mz: number,
  decimals: number,
  tolerance: number,
  findings: Findings,
): Spectrum {
  const stated = Number(mz.toFixed(decimals));
  const half = 0.5 / 10 ** decimals;
  const low = stated - half - tolerance;
  // Digits may also have been cut off, and a nominal mass lies below a lipid's exact one.
  const cutOff = decimals === 0 ? Math.max(half, 0.0009 * mz) : 2 * half;
  const peak =
    measuredIn(spectrum, low, stated + half + tolerance) ?? measuredIn(spectrum, low, stated + cutOff + tolerance);
  const doubt = `The precursor m/z ${stated} looks rounded`;
  if (peak) {
    // One exact value in a hundred ends in zeros.
    if (Math.abs(peak.mz - mz) > tolerance / 4)
      findings.notes.push({
        code: 'precursor-rounded',
        message: `${doubt}; the peak at ${formatMz(peak.mz)} is used instead`,
      });
    return { ...spectrum, precursorMz: peak.mz };
  }
  if (decimals < 2) {
    findings.doubts.push({
      code: 'precursor-rounded',
      message: `${doubt}, and no peak tells its exact value; the formulas are likely to be wrong`,
    });
    return spectrum;
  }
  const moved = findNearbyPeak(spectrum, mz, tolerance, findings);
  if (moved !== spectrum) return moved;
  findings.notes.push({ code: 'precursor-rounded', message: `${doubt}; its tolerance is widened by ${half}` });
  return { ...spectrum, precursorRounding: half };
}

/** An MS1 peak settles it. An MS2 peak is only an alternative, for libraries state exact precursors beside inexact peaks. */
function findNearbyPeak(spectrum: Spectrum, mz: number, tolerance: number, findings: Findings): Spectrum {
  const { ms1, peaks } = spectrum;
  if (strongestNear(ms1, mz, 2 * tolerance) || strongestNear(peaks, mz, tolerance)) return spectrum;
  const reach = Math.max(FURTHEST.dalton, FURTHEST.ppm * 1e-6 * mz);
  const peak = measuredIn(spectrum, mz - reach, mz + reach);
  if (!peak) return spectrum;
  const moved = { ...spectrum, precursorMz: peak.mz };
  const distance = Math.round(Math.abs(mz / peak.mz - 1) * 1e6);
  const note = `The precursor m/z ${formatMz(mz)} is ${distance} ppm from its peak; the peak at ${formatMz(peak.mz)} is used instead`;
  if (ms1?.includes(peak)) {
    findings.notes.push({ code: 'precursor-off-peak', message: note });
    return moved;
  }
  if (Math.abs(peak.mz - mz) > 1.5 * tolerance && isTall(peak, peaks)) {
    findings.alternative = {
      spectrum: moved,
      code: 'precursor-off-peak',
      leads: distance >= SURVIVOR.ppm && isTall(peak, peaks, SURVIVOR.height) ? SURVIVOR.leads : undefined,
      note,
      doubt: `The precursor m/z ${formatMz(mz)} may be wrong: the peak at ${formatMz(peak.mz)} fits no worse`,
    };
  }
  return spectrum;
}

function isTall(peak: Peak, peaks: readonly Peak[], share = LEAST_ALTERNATIVE_HEIGHT): boolean {
  return peaks.every(({ intensity }) => peak.intensity >= share * intensity);
}

/** Replaces a rounded, set or uncalibrated precursor by the peak that was measured for it. */
export function takeMeasuredPeak(spectrum: Spectrum, mz: number, tolerance: number, findings: Findings): Spectrum {
  const decimals = roundedDecimals(mz);
  if (decimals === undefined) return findNearbyPeak(spectrum, mz, tolerance, findings);
  return undoRounding(spectrum, mz, decimals, tolerance, findings);
}

/** What a precursor field is compared with, to see whether it holds the neutral mass. */
export interface Molecule {
  readonly formula: string | undefined;
  /** Called only where it matters. The most usual comes first. */
  readonly adducts: (spectrum: Spectrum) => readonly Adduct[];
}

/** Whether a value with few decimals is the molecular weight, as a catalogue gives it. */
function isAverageMass(mz: number, formula: Formula, rounding: number): boolean {
  if (rounding === 0) return false;
  const pattern = isotopePattern(formula, MOST_ISOTOPE_PEAKS);
  const total = pattern.reduce((sum, { abundance }) => sum + abundance, 0);
  const shift = pattern.reduce((sum, peak) => sum + (peak.shift * peak.abundance) / total, 0);
  return Math.abs(formulaMass(formula) + shift - mz) <= rounding + AVERAGE_MASS_SLACK;
}

/** Replaces the molecule's neutral mass by its ion's peak. Without a formula, that reading is only an alternative. */
export function replaceNeutralMass(
  spectrum: Spectrum,
  mz: number,
  tolerance: number,
  molecule: Molecule,
  findings: Findings,
): Spectrum {
  const peakAt = (at: number, slack = 0): Peak | undefined =>
    measuredIn(spectrum, at - 2 * tolerance - slack, at + 2 * tolerance + slack);
  if (peakAt(mz)) return spectrum;
  const formula = typeof molecule.formula === 'string' ? parseFormula(molecule.formula) : undefined;
  const rounding = 0.5 / 10 ** (roundedDecimals(mz) ?? Infinity);
  const isMonoisotopic = formula === undefined || Math.abs(formulaMass(formula) - mz) <= tolerance + rounding;
  if (!isMonoisotopic && !isAverageMass(mz, formula, rounding)) return spectrum;
  const adducts = molecule.adducts(spectrum);
  const mzOf = (adduct: Adduct): number => adductMz(formula ? formulaMass(formula) : mz, adduct);
  const ions = adducts.filter((adduct) => adduct.charges > 1 || !isIntrinsic(adduct));
  const peak = (formula ? ions : ions.slice(0, 1)).map((adduct) => peakAt(mzOf(adduct))).find(Boolean);
  const fault = `The precursor m/z ${formatMz(mz)} is the neutral mass${formula ? ` of ${molecule.formula}` : ''}`;
  if (!peak) {
    // A record that names no adduct may be of a permanent ion, whose m/z is its mass.
    if (formula && isMonoisotopic && ions.length > 0) {
      const isSure = ions.length === adducts.length;
      (isSure ? findings.doubts : findings.notes).push({
        code: 'precursor-neutral-mass',
        message: `${fault}, and no peak shows ${isSure ? 'its' : 'another'} ion`,
      });
    }
    return spectrum;
  }
  const moved = { ...spectrum, precursorMz: peak.mz };
  const note = `${fault}; its ion's peak at ${formatMz(peak.mz)} is used instead`;
  if (formula) {
    findings.notes.push({ code: 'precursor-neutral-mass', message: note });
    return moved;
  }
  if (spectrum.ms1?.includes(peak) || isTall(peak, spectrum.peaks)) {
    findings.alternative = {
      spectrum: moved,
      code: 'precursor-neutral-mass',
      note,
      doubt: `The precursor m/z ${formatMz(mz)} may be the neutral mass of the ion at ${formatMz(peak.mz)}`,
    };
  }
  return spectrum;
}
