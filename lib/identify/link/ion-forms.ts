// The ions that one molecule gives in a source.
import { type Adduct, adductMz, adductsOf, parseAdduct } from '../../chemistry/adduct.js';
import { addFormulas, formatFormula, formulaMass } from '../../chemistry/formula.js';

/** An adduct, with the line from a molecule's mass to its m/z. */
export interface IonForm {
  readonly adduct: Adduct;
  readonly name: string;
  readonly isPositive: boolean;
  readonly perDalton: number;
  readonly shift: number;
}

/** Beside a partner, adducts are worth trying that are too rare to try alone. */
const LINKED_ADDUCTS = (
  '[M+H]+ [M+Na]+ [M+K]+ [M+NH4]+ [M-H2O+H]+ [M-2H2O+H]+ [M-NH3+H]+ [M-H+2Na]+ [M+ACN+H]+ ' +
  '[2M+H]+ [2M+Na]+ [2M+K]+ [2M+NH4]+ [M+2H]2+ [M+H+Na]2+ [M+H+NH4]2+ [M+H+K]2+ [M+2Na]2+ [M-H2O+2H]2+ [M+3H]3+ ' +
  '[M-H]- [M+Cl]- [M+HCOO]- [M+CH3COO]- [M-H2O-H]- [M+Na-2H]- [2M-H]- [2M+Na-2H]- [2M+HCOO]- [3M-H]- [M-2H]2-'
).split(' ');
/** Distinct molecules differ by these too, as glutamine and pyroglutamate do. */
const COMMON_DIFFERENCES = new Set(['H2O', 'H3N', 'H4O2', 'H5NO', 'C2H3N']);
/** More distinct adducts than this are not remembered. */
const MOST_FORMS = 1000;

const forms = new Map<string, IonForm>();
let linked: readonly IonForm[] | undefined;

/** `name` is a standard spelling, as results have it. */
export function ionFormOf(name: string): IonForm {
  const known = forms.get(name);
  if (known) return known;
  const [adduct] = adductsOf(parseAdduct(name));
  const [perDalton, shift] = [adduct.molecules / adduct.charges, adductMz(0, adduct)];
  const form = { adduct, name: adduct.name, isPositive: adduct.charge > 0, perDalton, shift };
  if (forms.size < MOST_FORMS) forms.set(name, form);
  return form;
}

export function linkedForms(): readonly IonForm[] {
  linked ??= LINKED_ADDUCTS.map(ionFormOf);
  return linked;
}

export function mzAs(mass: number, { perDalton, shift }: IonForm): number {
  return mass * perDalton + shift;
}

/** Where the molecule's other ions would lie, whichever adduct the one at `mz` is. */
export function partnerMzs(mz: number, isPositive: boolean): number[] {
  const all = linkedForms().filter((form) => form.isPositive === isPositive);
  return all.flatMap((own) => all.map((other) => mzAs(massAs(mz, own), other))).filter((at) => Math.abs(at - mz) > 1.5);
}

function massAs(mz: number, { perDalton, shift }: IonForm): number {
  return (mz - shift) / perDalton;
}

/** Whether the molecule has lost more than protons. */
export function isLoss({ adduct }: IonForm): boolean {
  return Object.entries(adduct.change).some(([symbol, count]) => symbol !== 'H' && count < 0);
}

/** Whether two molecules with one adduct often lie as far apart as these two ions. */
export function isCommonDifference(a: IonForm, b: IonForm): boolean {
  if (a.perDalton !== b.perDalton || a.isPositive !== b.isPositive) return false;
  const difference = addFormulas(a.adduct.change, b.adduct.change, -1);
  return COMMON_DIFFERENCES.has(formatFormula(addFormulas({}, difference, Math.sign(formulaMass(difference)))));
}
