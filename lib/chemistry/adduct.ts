import { describeValue } from '../support/check.js';
import { InputError } from '../support/errors.js';
import { ELECTRON_MASS } from './elements.js';
import { addFormulas, type Formula, formatFormula, formulaMass, parseFormula } from './formula.js';

/** The sign alone. */
export type Charge = 1 | -1;
export const MOST_CHARGES = 4;
export const PROTON_MASS = formulaMass({ H: 1 }) - ELECTRON_MASS;

/** How a molecule M becomes an ion: its atoms are `molecules` · M + `change`. */
export interface Adduct {
  readonly name: string;
  readonly molecules: number;
  readonly change: Formula;
  readonly charge: Charge;
  /** How many. */
  readonly charges: number;
  /** For an equivalent, which keeps the name of its ion with several charges: its own name. */
  readonly scoredAs?: string;
}

/** What a text says about the ion: `[M+?]+` gives only the charge, and `unknown` nothing. */
export interface AdductStatement {
  readonly adduct?: Adduct;
  readonly charge?: Charge;
  /** How many, if it says several. */
  readonly charges?: number;
  /** What a text such as `[M-H2O+?]+` may mean: it leaves only the carrier of the charge open. */
  readonly choices?: readonly Adduct[];
  /** NIST's `[M+H+2i]+` is the peak two nominal masses above the monoisotopic one. */
  readonly isotopeSteps?: number;
  /** As in `H20`. */
  readonly hasZeroForO?: boolean;
}

export const MOST_ADDUCTS = 50;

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
    hfa: 'CH2O2',
    nafa: 'CHNaO2',
    naac: 'C2H3NaO2',
    naoac: 'C2H3NaO2',
    // Only these may be in any letter case: `CO` is not `Co`.
    ...Object.fromEntries(
      'H Li Na K Cl Br NH4 NH3 H2O HCOO HCOOH CH3COO CH3COOH'.split(' ').map((group) => [group.toLowerCase(), group]),
    ),
  }),
);

/** What the question mark stands for beside a stated loss or multiple. */
const OPEN_CARRIERS = { '+': ['+H', '+Na', '+K'], '-': ['-H', '+Cl'] };

/** The charge that each of these groups brings, for spellings that state none. */
const CARRIERS: Readonly<Record<string, number>> = {
  ...Object.fromEntries(['H', 'Li', 'Na', 'K', 'H4N'].map((formula) => [formula, 1])),
  ...Object.fromEntries(['Mg', 'Ca', 'Sr', 'Ba', 'Mn', 'Fe', 'Co', 'Ni', 'Cu', 'Zn'].map((formula) => [formula, 2])),
  ...{ Rb: 1, Cs: 1, Ag: 1, Al: 3 },
  ...Object.fromEntries(['Cl', 'Br', 'I', 'CHO2', 'C2H3O2', 'HO', 'NO3'].map((formula) => [formula, -1])),
};

/** Any spelling with the same atoms and charge as one of these gets its name. */
const STANDARD_CHANGES = (
  '[M]+ [M+H]+ [M+Na]+ [M+K]+ [M+NH4]+ [M-H2O+H]+ [M-2H2O+H]+ [M-NH3+H]+ [M+H2O+H]+ [M+ACN+H]+ [M+ACN+Na]+ ' +
  '[M+CH3OH+H]+ [M-H+2Na]+ [M-H+2K]+ [M]- [M-H]- [M+Cl]- [M+Br]- [M+HCOO]- [M+CH3COO]- [M+CF3COO]- [M-H2O-H]- ' +
  '[M-CO2-H]- [M+Na-2H]- [M+K-2H]- [M]2+ [M+H]2+ [M+2H]2+ [M+H+Na]2+ [M+H+K]2+ [M+H+NH4]2+ [M+2Na]2+ [M+2K]2+ ' +
  '[M+2NH4]2+ [M-H2O+2H]2+ [M+ACN+2H]2+ [M+3H]3+ [M+2H+Na]3+ [M+2H+K]3+ [M+2H+NH4]3+ [M+H+2Na]3+ [M+3Na]3+ ' +
  '[M+4H]4+ [M+3H+Na]4+ [M-2H]2- [M-H+Cl]2- [M-H+HCOO]2- [M+2HCOO]2- [M+Na-3H]2- [M-3H]3- [M-4H]4-'
).split(' ');

const SHAPE = /^\[?([1-9]?)(?:M|Cat)((?:[+-]\d{0,2}[A-Za-z(?][A-Za-z\d()]*)*)\]?(\d*)(\+*|-*)(\d*)$/;
const UNKNOWN = /^(|\?|unknown|n\/?a|none|null|nan)$/i;
const LONGEST_TEXT = 100;
const HEAVIEST_CHANGE = 1000;
const MOST_CHANGED_ATOMS = 100;
const REWRITES: readonly (readonly [RegExp, string | ((found: string) => string)])[] = [
  // [M+H]+ (0.75), with SIRIUS' probability
  [/\s\([01]?\.\d+\)\s*$/, ''],
  [/[\s*.•·"'^]/g, ''],
  [/[−–⁻]/g, '-'],
  [/⁺/g, '+'],
  [/[₀-₉]/g, (digit) => String(digit.charCodeAt(0) - 0x2080)],
  [/^(\[?\d?)(?:m|An)(?=[+\]-])/, '$1M'],
  // M+H;1+
  [/^\[?([^;[\]]*?)[+-]?\]?[+-]?;(\d?[+-]|[+-]\d)$/, '[$1]$2'],
  // M+H[1+] and [M+H](+)
  [/^\[?(\d?M[^[\]]*?)\]?[[(](\d?[+-])[\])]$/, '[$1]$2'],
  // [M+H+]
  [/^(\[\d?M[^\]]*)([+-])\]$/, '$1]$2'],
  // MH+
  [/^(\[?\d?M)(H|Na|K|NH4)(?=\]|\+$)/, '$1+$2'],
  // [M-e]+
  [/^\[?(\d?M)-e-?\]?(?:1?\+)?$/, '[$1]+'],
  [/^\[?(\d?M)\+e-?\]?(?:1?-)?$/, '[$1]-'],
  // Beside the loss of a proton, Ac is the acid.
  [/\+O?Ac(?=(?:\+\w+)?-\d?H(?![A-Za-z\d]))|(?<=-H)\+O?Ac(?=\]|-?$)/, '+Hac'],
  // (M+H)+
  [/^\(([^()]*)\)([\d+-]*)$/, '[$1]$2'],
  // [(M+NH3)+H]+
  [/^\[\((\d?M[+-][^()]*)\)/, '[$1'],
  // [M+HCOO-]-
  [/([+-])\]\1$/, ']$1'],
  // [M+FA]- names the acid, and means its anion.
  [/^\[?(\d?M\+(?:FA|Hac|HOAc|AcOH|AA|TFA))\]?(?:1?-)?$/i, '[$1-H]-'],
];

/** No count starts with a zero, and nothing gains or loses H20 or CH30H. */
const ZERO_FOR_O = /(?<=[A-Za-z])0+|(?<=[+-]\d?(?:H[23]|CH3))0(?=H?(?:[+\]-]|$))/g;
const ISOTOPE_STEPS = /\+([1-8]?)i(?![A-Za-z])/;
/** What parts the adducts of a list. A semicolon before a charge is part of one. */
const LIST_SEPARATOR = /[,|/]|;(?!\s*(?:\d?[+-]|[+-]\d)\s*(?:$|[,;|/]))|\s(?:or|and)\s|(?<=\]\d?[+-])\s*(?=\[)/;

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
  return REWRITES.reduce((result, [pattern, replacement]) => result.replace(pattern, replacement as string), text);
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
  // These two have a second valence, as in M+Fe-2H and M+Cu.
  if (change.Fe > 0 && carried === 0) carried++;
  if (change.Cu > 0 && carried === 2) carried--;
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

/** A file has few spellings, and each record's is asked for several times. */
const recentlyRead = new Map<string, AdductStatement>();
const MOST_REMEMBERED = 1000;

/**
 * Reads an adduct in any usual spelling. `fallback` is the charge of one that neither states nor implies it, like `M`.
 * Throws an InputError that quotes the text if it is no adduct, or has too many charges.
 */
export function parseAdduct(text: string, fallback: Charge = 1): AdductStatement {
  const key = `${fallback} ${text.slice(0, 2 * LONGEST_TEXT)}`;
  let statement = recentlyRead.get(key);
  if (statement === undefined) {
    statement = readAdduct(text, fallback);
    if (recentlyRead.size === MOST_REMEMBERED) recentlyRead.clear();
    recentlyRead.set(key, statement);
  }
  return statement;
}

function readAdduct(text: string, fallback: Charge): AdductStatement {
  const typed = tidy(text.slice(0, 2 * LONGEST_TEXT));
  if (UNKNOWN.test(typed)) return {};
  const corrected = typed.replace(ZERO_FOR_O, (zeros) => 'O'.repeat(zeros.length));
  const isotope = ISOTOPE_STEPS.exec(corrected);
  return {
    ...readStatement(corrected.replace(ISOTOPE_STEPS, ''), text, fallback),
    ...(isotope && { isotopeSteps: Number(isotope[1] || 1) }),
    ...(corrected !== typed && { hasZeroForO: true }),
  };
}

/** As `parseAdduct`, for one adduct or a list of them, which is never empty. */
export function parseAdductList(text: string, fallback: Charge = 1): AdductStatement[] {
  if (UNKNOWN.test(text.trim())) return [{}];
  // A list may be written as in Python or JSON: ['[M+H]+', '[M+Na]+'].
  const items = text
    .slice(0, MOST_ADDUCTS * LONGEST_TEXT)
    .replace(/^\s*\[\s*(["'[].*["'+-])\s*\]\s*$/, '$1')
    .split(LIST_SEPARATOR);
  if (items.length > MOST_ADDUCTS)
    throw new InputError(`The list ${describeValue(text)} has more than ${MOST_ADDUCTS} adducts`);
  return items.map((item) => parseAdduct(item.trim(), fallback));
}

/** The adducts that a statement leaves; none if it says no more than the charge. */
export function adductsOf({ adduct, choices = [] }: AdductStatement): readonly Adduct[] {
  return adduct ? [adduct] : choices;
}

/** `bare` is the tidied form of `text`. */
function readStatement(bare: string, text: string, fallback: Charge): AdductStatement {
  const spelling = readSpelling(bare);
  if (spelling === undefined) throw new InputError(`The adduct ${describeValue(text)} is not understood`);
  const { molecules, terms, change, charges } = spelling;
  const count = Math.abs(charges) || 1;
  if (count > MOST_CHARGES) {
    throw new InputError(
      `The adduct ${describeValue(text)} has ${count} charges; at most ${MOST_CHARGES} are supported`,
    );
  }
  const charge = (Math.sign(charges) || fallback) as Charge;
  const stated = { charge, ...(count > 1 && { charges: count }) };
  if (change !== undefined) return { adduct: nameAdduct(molecules, change, charge, count, terms), ...stated };
  const known = terms.replace(/[+-]\d*\?[^+-]*/g, '');
  if (known === '' && molecules === 1) return charges === 0 ? {} : stated;
  const protons = (charge > 0 ? '+H' : '-H').repeat(count - 1);
  const complete = (carrier: string): readonly Adduct[] =>
    adductsOf(readStatement(`[${molecules}M${known}${protons}${carrier}]${chargeSign(charge, count)}`, text, charge));
  return { ...stated, choices: OPEN_CARRIERS[charge > 0 ? '+' : '-'].flatMap(complete) };
}

/** `terms` spell the change, unless it has a standard spelling. */
function nameAdduct(molecules: number, change: Formula, charge: Charge, charges: number, terms: string): Adduct {
  const standardTerms = STANDARD_TERMS.get(keyOf(change, charge * charges)) ?? terms;
  const name = `[${molecules > 1 ? molecules : ''}M${standardTerms}]${chargeSign(charge, charges)}`;
  return { name, molecules, change, charge, charges };
}

/** Such as `+` or `2-`. */
export function chargeSign(charge: Charge, charges = 1): string {
  return `${charges > 1 ? charges : ''}${charge > 0 ? '+' : '-'}`;
}

/** `C7H7+`; with several charges `[C12H14N2]2+`, so that their number is no count of atoms. */
export function formatIon(atoms: string, charge: Charge, charges = 1): string {
  return (charges > 1 ? `[${atoms}]` : atoms) + chargeSign(charge, charges);
}

/** The mass of the atoms of an ion at this m/z: a cation has lost an electron for each charge. */
export function atomsMass(mz: number, charge: Charge, charges = 1): number {
  return charges * (mz + charge * ELECTRON_MASS);
}

export function ionMz(ion: Formula, charge: Charge, charges = 1): number {
  return formulaMass(ion) / charges - charge * ELECTRON_MASS;
}

/** The m/z of the ion of a molecule with this mass. */
export function adductMz(mass: number, { molecules, change, charge, charges }: Adduct): number {
  return (molecules * mass) / charges + ionMz(change, charge, charges);
}

/** An ion's equivalent has one charge: a cation has given up the others as protons, and an anion has taken them up. */
export function equivalentMz(mz: number, charge: Charge, charges: number): number {
  return charges * mz - charge * (charges - 1) * PROTON_MASS;
}

/** The reverse. */
export function chargedMz(equivalent: number, charge: Charge, charges: number): number {
  return (equivalent + charge * (charges - 1) * PROTON_MASS) / charges;
}

export function equivalentAdduct(adduct: Adduct): Adduct {
  const { name, molecules, charge, charges } = adduct;
  if (charges === 1) return adduct;
  const single = nameAdduct(molecules, addFormulas(adduct.change, { H: charge }, 1 - charges), charge, 1, '?');
  return { ...single, name, scoredAs: single.name };
}

export function ionFormula(molecule: Formula, { molecules, change }: Adduct): Formula {
  return addFormulas(change, molecule, molecules);
}

/** The mass of the molecule whose ion lies at this m/z. */
export function moleculeMass(mz: number, { molecules, change, charge, charges }: Adduct): number {
  return (atomsMass(mz, charge, charges) - formulaMass(change)) / molecules;
}

/** Whether the molecule is the ion itself, as in [M]+. */
export function isIntrinsic({ change }: Adduct): boolean {
  return Object.keys(change).length === 0;
}
