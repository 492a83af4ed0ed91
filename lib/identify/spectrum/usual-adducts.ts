import type { Adduct, Charge } from '../../chemistry/adduct.js';
import { readAdductOption } from '../options.js';

const USUAL_ADDUCTS = readAdductOption(
  '[M+H]+, [M+Na]+, [M+K]+, [M+NH4]+, [M-H2O+H]+, [M]+, [M-H]-, [M+Cl]-, [M+HCOO]-, [M+CH3COO]-',
);
/** With a known formula, trying more costs nothing. */
const RARER_ADDUCTS = readAdductOption(
  '[M]-, [M-2H2O+H]+, [M-NH3+H]+, [M+ACN+H]+, [2M+H]+, [2M+Na]+, [2M+NH4]+, [2M-H]-, [M-H2O-H]-, [M+Br]-',
);

/** What is tried for a record that states no adduct. */
export function usualAdducts(charge: Charge, hasFormula: boolean): Adduct[] {
  return [...USUAL_ADDUCTS, ...(hasFormula ? RARER_ADDUCTS : [])].filter((adduct) => adduct.charge === charge);
}
