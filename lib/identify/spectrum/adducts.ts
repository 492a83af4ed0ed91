import { type Adduct, adductsOf, type Charge, parseAdductList } from '../../chemistry/adduct.js';
import { describeValue } from '../../support/check.js';
import { compileModel } from '../model/compiled.js';
import { type IdentifyOptions, readAdductOption } from '../options.js';
import type { Spectrum, Warn } from './spectrum.js';
import { usualAdducts } from './usual-adducts.js';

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
  model = compileModel(options.model),
): readonly Adduct[] {
  const recorded = chargeOf(spectrum.polarity) ?? (Number(spectrum.charge) < 0 ? -1 : undefined);
  const preferred = recorded ?? chargeOf(options.polarity);
  const listed = parseAdductList(String(spectrum.adduct ?? ''), preferred);
  // A list may name the ions of both modes.
  const stated =
    listed.find(({ charge }) => charge && charge === preferred) ?? listed.find(({ charge }) => charge) ?? listed[0];
  if (listed.some(({ hasZeroForO }) => hasZeroForO)) {
    warn(`The adduct ${describeValue(spectrum.adduct)} has a zero where an O is meant, and is read so`);
  }
  if (stated.charge !== undefined && recorded === -stated.charge) {
    warn(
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
    warn(`The record states no polarity; ${polarityOf(charge)} is assumed`);
  }
  const fitting = asked.filter((adduct) => adduct.charge === charge);
  if (fitting.length > 0) return fitting;
  if (asked.length > 0)
    warn(`The record is ${polarityOf(charge)}, unlike the adducts asked for; the usual ones are tried`);
  return usualAdducts(model, spectrum, charge, hasFormula);
}
