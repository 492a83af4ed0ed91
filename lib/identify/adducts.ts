// Which adducts are tried for a record.
import { type Adduct, adductsOf, type Charge, ionMz, moleculeMass, parseAdductList } from '../chemistry/adduct.js';
import { describeValue } from '../support/check.js';
import { compileModel } from './model/compile.js';
import { type CompiledModel, perModel } from './model/compiled.js';
import { type IdentifyOptions, readAdductOption } from './options.js';
import { strongestIn, strongestNear } from './spectrum/peak-lists.js';
import type { Spectrum, Warn } from './spectrum/spectrum.js';
import { onePpm } from './spectrum/tolerance.js';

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
function usualAdducts(model: CompiledModel, spectrum: Spectrum, charge: Charge, hasFormula: boolean): Adduct[] {
  return (hasFormula ? withRarerOf : usualOf)(model).filter(
    (adduct) => adduct.charge === charge && (hasFormula || adduct.molecules === 1 || showsMonomer(spectrum, adduct)),
  );
}

function chargeOf(polarity: unknown): Charge | undefined {
  if (polarity === 'positive') return 1;
  return polarity === 'negative' ? -1 : undefined;
}

export function polarityOf(charge: Charge): 'positive' | 'negative' {
  return charge > 0 ? 'positive' : 'negative';
}

export function chooseAdducts(
  spectrum: Spectrum,
  options: IdentifyOptions,
  hasFormula: boolean,
  warn: Warn,
): readonly Adduct[] {
  const recorded = chargeOf(spectrum.polarity) ?? (Number(spectrum.charge) < 0 ? -1 : undefined);
  const preferred = recorded ?? chargeOf(options.polarity);
  const listed = parseAdductList(String(spectrum.adduct ?? ''), preferred);
  // A list may name the ions of both modes.
  const stated =
    listed.find(({ charge }) => charge && charge === preferred) ?? listed.find(({ charge }) => charge) ?? listed[0];
  if (listed.some(({ hasZeroForO }) => hasZeroForO)) {
    warn(
      'adduct-spelling',
      `The adduct ${describeValue(spectrum.adduct)} has a zero where an O is meant, and is read so`,
    );
  }
  if (stated.charge !== undefined && recorded === -stated.charge) {
    warn(
      'polarity-conflict',
      `The record is marked ${polarityOf(recorded)}, but its adduct ${describeValue(spectrum.adduct)} overrules that`,
    );
  }
  const named = listed.filter(({ charge }) => charge === stated.charge).flatMap(adductsOf);
  if (named.length > 0) return [...new Map(named.map((adduct) => [adduct.name, adduct])).values()];

  let charge = stated.charge ?? recorded;
  const asked =
    options.adduct === undefined ? [] : readAdductOption(options.adduct, charge ?? chargeOf(options.polarity));
  if (charge === undefined) {
    const isOneSided = asked.length > 0 && asked.every((adduct) => adduct.charge === asked[0].charge);
    charge = isOneSided ? asked[0].charge : (chargeOf(options.polarity) ?? 1);
    warn('polarity-assumed', `The record states no polarity; ${polarityOf(charge)} is assumed`);
  }
  const fitting = asked.filter((adduct) => adduct.charge === charge);
  if (fitting.length > 0) return fitting;
  if (asked.length > 0)
    warn(
      'polarity-conflict',
      `The record is ${polarityOf(charge)}, unlike the adducts asked for; the usual ones are tried`,
    );
  return usualAdducts(compileModel(options.model), spectrum, charge, hasFormula);
}
