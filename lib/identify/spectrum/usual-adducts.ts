import { type Adduct, type Charge, ionMz, moleculeMass } from '../../chemistry/adduct.js';
import { type CompiledModel, perModel } from '../model/compiled.js';
import { readAdductOption } from '../options.js';
import { strongestIn, strongestNear } from './peak-lists.js';
import type { Spectrum } from './spectrum.js';
import { onePpm } from './tolerance.js';

/** With a known formula, trying more costs nothing. */
const RARER_ADDUCTS =
  '[M]- [M-2H2O+H]+ [M-NH3+H]+ [M+ACN+H]+ [2M+H]+ [2M+Na]+ [2M+NH4]+ [2M-H]- [M-H2O-H]- [M+Br]-'.split(' ');
const MONOMER = { ppm: 15, leastHeight: 0.02 };

const usualOf = perModel(({ source }) => readAdductOption(source.usualAdducts));
const withRarerOf = perModel((model) => {
  const usual = usualOf(model);
  return [...usual, ...readAdductOption(RARER_ADDUCTS).filter((rare) => usual.every(({ name }) => name !== rare.name))];
});

/** A dimer falls apart before anything else. */
function showsMonomer({ peaks, precursorMz }: Spectrum, adduct: Adduct): boolean {
  const mz = moleculeMass(Number(precursorMz), adduct) + ionMz(adduct.change, adduct.charge);
  const height = strongestNear(peaks, mz, MONOMER.ppm * onePpm(mz))?.intensity;
  return height !== undefined && height >= MONOMER.leastHeight * (strongestIn(peaks, 0, Infinity)?.intensity ?? 0);
}

/** What is tried for a record that states no adduct. */
export function usualAdducts(model: CompiledModel, spectrum: Spectrum, charge: Charge, hasFormula: boolean): Adduct[] {
  return (hasFormula ? withRarerOf : usualOf)(model).filter(
    (adduct) => adduct.charge === charge && (hasFormula || adduct.molecules === 1 || showsMonomer(spectrum, adduct)),
  );
}
