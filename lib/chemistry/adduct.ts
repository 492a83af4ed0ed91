import { describeValue } from '../support/check.js';
import { InputError } from '../support/errors.js';
import { ELECTRON_MASS } from './elements.js';
import { addFormulas, type Formula, formatFormula, formulaMass, parseFormula } from './formula.js';

export type Charge = 1 | -1;

/** How a molecule M becomes a singly charged ion: its atoms are `molecules` · M + `change`. */
export interface Adduct {
  readonly name: string;
  readonly molecules: number;
  readonly change: Formula;
  readonly charge: Charge;
}

/** What a text says about the ion: `[M+?]+` gives only the charge, and `unknown` nothing. */
export interface AdductStatement {
  readonly adduct?: Adduct;
  readonly charge?: Charge;
}

const ABBREVIATIONS = new Map(
  Object.entries({
    fa: 'CH2O2',
    formate: 'CHO2',
    hac: 'C2H4O2',
    hoac: 'C2H4O2',
    acoh: 'C2H4O2',
    aa: 'C2H4O2',
    ac: 'C2H3O2',
    oac: 'C2H3O2',
    aco: 'C2H3O2',
    acetate: 'C2H3O2',
    acn: 'C2H3N',
    mecn: 'C2H3N',
    meoh: 'CH4O',
    etoh: 'C2H6O',
    isoprop: 'C3H8O',
    ipa: 'C3H8O',
    dmso: 'C2H6OS',
    tfa: 'C2HF3O2',
  }),
);

/** The charge that each of these groups brings, for spellings that state none. */
const CARRIERS: Readonly<Record<string, number>> = {
  ...Object.fromEntries(['H', 'Li', 'Na', 'K', 'H4N'].map((formula) => [formula, 1])),
  ...Object.fromEntries(['Cl', 'Br', 'I', 'CHO2', 'C2H3O2', 'HO', 'NO3'].map((formula) => [formula, -1])),
};

/** Any spelling with the same atoms and charge as one of these gets its name. */
const STANDARD_CHANGES = (
  '[M]+ [M+H]+ [M+Na]+ [M+K]+ [M+NH4]+ [M-H2O+H]+ [M-2H2O+H]+ [M-NH3+H]+ [M+H2O+H]+ [M+ACN+H]+ [M+ACN+Na]+ ' +
  '[M+CH3OH+H]+ [M-H+2Na]+ [M-H+2K]+ [M]- [M-H]- [M+Cl]- [M+Br]- [M+HCOO]- [M+CH3COO]- [M+CF3COO]- [M-H2O-H]- ' +
  '[M-CO2-H]- [M+Na-2H]- [M+K-2H]-'
).split(' ');

const SHAPE = /^\[?([1-9]?)(?:M|Cat)((?:[+-]\d{0,2}[A-Za-z(?][A-Za-z\d()]*)*)\]?(\d*)(\+*|-*)(\d*)$/;
const UNKNOWN = /^(|\?|unknown|n\/?a|none|null|nan)$/i;
const LONGEST_TEXT = 100;
const HEAVIEST_CHANGE = 1000;
const MOST_CHANGED_ATOMS = 100;
const REWRITES: readonly (readonly [RegExp, string])[] = [
  [/[\s*.•·"']/g, ''],
  [/[−–⁻]/g, '-'],
  [/⁺/g, '+'],
  // (M+H)+
  [/^\(([^()]*)\)([\d+-]*)$/, '[$1]$2'],
  // [(M+NH3)+H]+
  [/^\[\((\d?M[+-][^()]*)\)/, '[$1'],
  // [M+HCOO-]-
  [/([+-])\]\1$/, ']$1'],
  // [M+FA]- names the acid, and means its anion.
  [/^\[?(\d?M\+(?:FA|Hac|HOAc|AcOH|AA|TFA))\]?(?:1?-)?$/i, '[$1-H]-'],
];

interface Spelling {
  readonly molecules: number;
  readonly terms: string;
  /** Undefined if a group is a question mark. */
  readonly change?: Formula;
  /** With its sign; 0 if neither stated nor implied. */
  readonly charges: number;
}

/** Rewrites the variants of other programs in the one shape that is parsed. */
function tidy(text: string): string {
  return REWRITES.reduce((result, [pattern, replacement]) => result.replace(pattern, replacement), text);
}

function readSpelling(text: string): Spelling | undefined {
  const match = text.length <= LONGEST_TEXT ? SHAPE.exec(text) : null;
  if (match === null) return undefined;
  const [, molecules, terms, before, signs, after] = match;
  let change: Formula = {};
  let carried = 0;
  for (const [, sign, digits, name] of terms.matchAll(/([+-])(\d*)([^+-]+)/g)) {
    if (name === '?') continue;
    const group = parseFormula(ABBREVIATIONS.get(name.toLowerCase()) ?? name);
    if (group === undefined) return undefined;
    const times = Number(sign + (digits || 1));
    change = addFormulas(change, group, times);
    carried += times * (CARRIERS[formatFormula(group)] ?? 0);
  }
  if (signs === '' && before + after !== '') return undefined;
  if (
    Math.abs(formulaMass(change)) > HEAVIEST_CHANGE ||
    Object.values(change).some((count) => Math.abs(count) > MOST_CHANGED_ATOMS)
  )
    return undefined;
  const charges = signs === '' ? carried : Number(signs[0] + (before || after || signs.length));
  return { molecules: Number(molecules || 1), terms, change: terms.includes('?') ? undefined : change, charges };
}

function keyOf(change: Formula, charge: number): string {
  return `${formatFormula(change)} ${charge}`;
}

const STANDARD_TERMS = new Map(
  STANDARD_CHANGES.map((name) => {
    const { change = {}, charges, terms } = readSpelling(name) as Spelling;
    return [keyOf(change, charges), terms];
  }),
);

/**
 * Reads an adduct in any usual spelling. `fallback` is the charge of one that neither states nor implies it, like `M`.
 * Throws an InputError that quotes the text if it is no adduct, or has several charges.
 */
export function parseAdduct(text: string, fallback: Charge = 1): AdductStatement {
  const bare = tidy(text.slice(0, 2 * LONGEST_TEXT));
  if (UNKNOWN.test(bare)) return {};
  const spelling = readSpelling(bare);
  if (spelling === undefined) throw new InputError(`The adduct ${describeValue(text)} is not understood`);
  const { molecules, terms, change, charges } = spelling;
  if (Math.abs(charges) > 1) {
    throw new InputError(
      `The adduct ${describeValue(text)} has ${Math.abs(charges)} charges; only singly charged ions are supported`,
    );
  }
  if (change === undefined) return charges === 0 ? {} : { charge: charges as Charge };
  const charge = (charges || fallback) as Charge;
  const standardTerms = STANDARD_TERMS.get(keyOf(change, charge)) ?? terms;
  const name = `[${molecules > 1 ? molecules : ''}M${standardTerms}]${chargeSign(charge)}`;
  return { adduct: { name, molecules, change, charge }, charge };
}

export function chargeSign(charge: Charge): string {
  return charge > 0 ? '+' : '-';
}

/** The mass of the atoms of an ion at this m/z: a cation has lost an electron. */
export function atomsMass(mz: number, charge: Charge): number {
  return mz + charge * ELECTRON_MASS;
}

export function ionMz(ion: Formula, charge: Charge): number {
  return formulaMass(ion) - charge * ELECTRON_MASS;
}

export function ionFormula(molecule: Formula, { molecules, change }: Adduct): Formula {
  return addFormulas(change, molecule, molecules);
}

/** The mass of the molecule whose ion lies at this m/z. */
export function moleculeMass(mz: number, { molecules, change, charge }: Adduct): number {
  return (atomsMass(mz, charge) - formulaMass(change)) / molecules;
}

/** Whether the molecule is the ion itself, as in [M]+. */
export function isIntrinsic({ change }: Adduct): boolean {
  return Object.keys(change).length === 0;
}
