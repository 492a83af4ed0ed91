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
/** What is tried for a record that states several charges, and no adduct. */
const WITH_SEVERAL_CHARGES = readAdductOption(
  '[M+2H]2+ [M+H+Na]2+ [M+H+NH4]2+ [M+H+K]2+ [M+2Na]2+ [M]2+ [M+3H]3+ [M+2H+Na]3+ [M+4H]4+ [M-2H]2- [M-H+HCOO]2- [M-3H]3- [M-4H]4-'.split(
    ' ',
  ),
);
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

/** Those with so many charges or, if there are none, with as many as the first. */
function withCharges(adducts: readonly Adduct[], wanted: number | undefined): readonly Adduct[] {
  const { charges } = adducts.find((adduct) => adduct.charges === wanted) ?? adducts[0];
  return adducts.filter((adduct) => adduct.charges === charges);
}

export function polarityOf(charge: Charge): 'positive' | 'negative' {
  return charge > 0 ? 'positive' : 'negative';
}

/** They all have the same polarity, and equally many charges. */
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
  const recordedCharges = Math.abs(Number(spectrum.charge)) || undefined;
  if (named.length > 0)
    return withCharges([...new Map(named.map((adduct) => [adduct.name, adduct])).values()], recordedCharges);

  let charge = stated.charge ?? recorded;
  const asked =
    options.adduct === undefined ? [] : readAdductOption(options.adduct, charge ?? chargeOf(options.polarity));
  if (charge === undefined) {
    const isOneSided = asked.length > 0 && asked.every((adduct) => adduct.charge === asked[0].charge);
    charge = isOneSided ? asked[0].charge : (chargeOf(options.polarity) ?? 1);
    warn('polarity-assumed', `The record states no polarity; ${polarityOf(charge)} is assumed`);
  }
  const fitting = asked.filter((adduct) => adduct.charge === charge);
  const charges = stated.charges ?? recordedCharges ?? 1;
  // Many programs write a charge of 1 for any ion.
  if (fitting.some((adduct) => charges === 1 || adduct.charges === charges)) return withCharges(fitting, charges);
  if (asked.length > 0 && fitting.length === 0)
    warn(
      'polarity-conflict',
      `The record is ${polarityOf(charge)}, unlike the adducts asked for; the usual ones are tried`,
    );
  if (charges > 1)
    return WITH_SEVERAL_CHARGES.filter((adduct) => adduct.charge === charge && adduct.charges === charges);
  return usualAdducts(compileModel(options.model), spectrum, charge, hasFormula);
}
