import { type Adduct, chargedMz, equivalentMz, parseAdductList } from '../../chemistry/adduct.js';
import { InputError } from '../../support/errors.js';
import type { IdentifyOptions } from '../options.js';
import { CARBON_13, CHLORINE_37, strongestNear } from '../spectrum/peak-lists.js';
import type { Spectrum } from '../spectrum/spectrum.js';
import { onePpm } from '../spectrum/tolerance.js';
import { settleCharge } from './charge.js';
import { type Findings, formatMz } from './findings.js';
import { showsCarbon13, toMonoisotopic } from './heavy-fragments.js';
import { checkWindowCentre, isIsolated } from './isolation.js';
import { findMonoisotopicPeak, type IsotopeSelection } from './isotope-selection.js';
import { type Molecule, replaceNeutralMass, takeMeasuredPeak } from './measured-precursor.js';

/** Without MS1, a converter's guess stands if it lies a whole isotope step below what was isolated. */
function guessedSelection(guess: number, isolated: number, tolerance: number): IsotopeSelection | undefined {
  const fits = (shift: number): boolean => Math.abs(isolated - guess - shift) <= Math.min(tolerance, 0.003);
  if (fits(CARBON_13)) return { mz: guess, steps: 1 };
  if (fits(2 * CARBON_13)) return { mz: guess, steps: 2 };
  return fits(CHLORINE_37) ? { mz: guess, steps: 2, halogens: { Cl: 1 } } : undefined;
}

/** NIST marks an isotope peak in the adduct: `[M+H+i]+`. A step of 2 may be 13C, 34S, 37Cl or 81Br. */
function declaredSelection({ adduct, statedFormula }: Spectrum, mz: number): IsotopeSelection | undefined {
  const steps = String(adduct ?? '').includes('i') ? parseAdductList(String(adduct))[0].isotopeSteps : undefined;
  if (steps === undefined) return undefined;
  if (steps === 1) return { mz: mz - CARBON_13, steps };
  const count = (symbol: string): number =>
    Number(RegExp(`${symbol}(\\d{0,2})`).exec(String(statedFormula))?.[1].padStart(1, '1') ?? 0);
  const halogens = { Cl: count('Cl'), Br: count('Br') };
  if (steps % 2 === 0 && halogens.Cl + halogens.Br > 0) return { mz: mz - (steps / 2) * CHLORINE_37, steps, halogens };
  throw new InputError(
    `The precursor is the isotope peak M+${steps}, and nothing in the record tells of which element`,
  );
}

function describeSelection(selectedMz: number, { mz, steps }: IsotopeSelection): string {
  return `The precursor m/z ${formatMz(selectedMz)} is the isotope peak M+${steps}; ${formatMz(mz)} is used instead, and isotope peaks among the fragments count as monoisotopic`;
}

function leaveIsotopePeak(spectrum: Spectrum, mz: number, selection: IsotopeSelection, findings: Findings): Spectrum {
  findings.notes.push({ code: 'precursor-isotope', message: describeSelection(mz, selection) });
  findings.isotopeSteps = selection.steps;
  const settled = { ...spectrum, adduct: spectrum.adduct?.replace?.(/\+\s*\d?i\b/, '') };
  const folded = toMonoisotopic(settled, selection, mz, false);
  const heightAt = (at: number): number => strongestNear(spectrum.peaks, at, 0.02)?.intensity ?? 0;
  // A window that let the monoisotopic ion through as well leaves mostly light fragments.
  // With several charges, a lone fragment does not tell how far it would have to move.
  if (selection.charges || isIsolated(spectrum, selection.mz) || heightAt(selection.mz) > heightAt(mz)) return folded;
  const moved = toMonoisotopic(settled, selection, mz, true);
  const differs = moved.peaks.some((peak, at) => peak.mz !== folded.peaks[at].mz);
  findings.alternative = differs
    ? {
        spectrum: folded,
        code: 'precursor-isotope',
        note: 'Fragments without an isotope peak are taken to be monoisotopic',
      }
    : undefined;
  return moved;
}

/** The search for the monoisotopic peak runs on the ion's equivalent with one charge. `guess` is a converter's. */
function findSelection(
  spectrum: Spectrum,
  { charge, charges }: Adduct,
  guess: number | undefined,
  ppm: number,
): IsotopeSelection | undefined {
  const single = (measured: number): number => (charges === 1 ? measured : equivalentMz(measured, charge, charges));
  const mz = single(spectrum.precursorMz as number);
  const tolerance = ppm * onePpm(mz);
  const ms1 = charges === 1 ? spectrum.ms1 : spectrum.ms1?.map((peak) => ({ ...peak, mz: single(peak.mz) }));
  const found =
    findMonoisotopicPeak(ms1, mz, tolerance) ??
    (guess === undefined ? declaredSelection(spectrum, mz) : guessedSelection(single(guess), mz, tolerance));
  return found && charges > 1 ? { ...found, mz: chargedMz(found.mz, charge, charges), charges } : found;
}

/** Goes from the precursor field to the monoisotopic m/z of the ion that was isolated. */
export function repairPrecursor(
  given: Spectrum,
  options: IdentifyOptions,
  ppm: number,
  molecule: Molecule,
  findings: Findings,
): Spectrum {
  const stated = given.precursorMz as number;
  const tolerance = ppm * onePpm(stated);
  const isOutside = isIsolated(given, stated) === false;
  let spectrum = isOutside
    ? { ...given, precursorMz: given.isolationWindow?.target }
    : replaceNeutralMass(given, stated, tolerance, molecule, findings);
  spectrum = takeMeasuredPeak(spectrum, spectrum.precursorMz as number, tolerance, findings);
  const mz = spectrum.precursorMz as number;
  if (options.forceCharge === undefined) spectrum = settleCharge(spectrum, options, tolerance, findings);
  // A reading that the steps above have left open has the same charge.
  const { charge, adduct, polarity } = spectrum;
  findings.alternative &&= {
    ...findings.alternative,
    spectrum: { ...findings.alternative.spectrum, charge, adduct, polarity },
  };
  checkWindowCentre(spectrum, mz, tolerance, findings);

  const hasMs1 = strongestNear(spectrum.ms1, mz, 2 * tolerance) !== undefined;
  const [ion] = molecule.adducts(spectrum);
  const selection = findSelection(spectrum, ion, isOutside && !hasMs1 ? stated : undefined, ppm);
  if (isOutside && !(selection && Math.abs(selection.mz - stated) <= 2 * tolerance)) {
    findings.notes.push({
      code: 'precursor-outside-window',
      message: `The selected ion ${formatMz(stated)} lies outside the isolation window; ${formatMz(mz)} is used instead`,
    });
  }
  if (selection) return leaveIsotopePeak(spectrum, mz, selection, findings);
  if (!hasMs1 && ion.charges === 1 && showsCarbon13(spectrum, mz)) {
    const guess = { mz: mz - CARBON_13, steps: 1 };
    const doubt = `The precursor m/z ${formatMz(mz)} may be an isotope peak: the fragments come in pairs, one 13C apart`;
    findings.alternative = {
      spectrum: toMonoisotopic(spectrum, guess, mz, true),
      code: 'precursor-isotope',
      note: describeSelection(mz, guess),
      doubt,
    };
  }
  return spectrum;
}
