// The candidates that are named from outside the spectrum: by a list of known formulas, or by the caller.
import { type Adduct, ionFormula, ionMz, isIntrinsic, moleculeMass } from '../../chemistry/adduct.js';
import type { Alphabet } from '../../chemistry/alphabet.js';
import { FIXED_SYMBOLS, FREE_SLOTS } from '../../chemistry/element-slots.js';
import { element } from '../../chemistry/elements.js';
import type { Formula } from '../../chemistry/formula.js';
import { MOST_ATOMS } from '../../engine/chemistry-kernels.js';
import { badOption } from '../../support/check.js';
import type { KnownFormula, KnownList } from '../known/known-list.js';
import { type IdentifyOptions, readAdductOption, readFormulaOption } from '../options.js';
import type { Spectrum } from '../spectrum/spectrum.js';
import type { Conditions } from './conditions.js';
import type { Precursor } from './precursor.js';

/** No list has so many formulas of one mass. */
const MOST_NAMED = 20_000;

export interface Asked {
  readonly formula: Formula;
  readonly adduct: Adduct;
}

export interface NamedCandidate {
  readonly formula: Formula;
  /** A place in the conditions' adducts. */
  readonly adduct: number;
}

export interface Named {
  /** They fit the precursor and the rules of valence. */
  readonly candidates: readonly NamedCandidate[];
  /** The list's entries by formula, if there is a list. */
  readonly known?: ReadonlyMap<string, KnownFormula>;
}

const NONE: Named = { candidates: [] };

function checkList<Item>(name: string, list: readonly Item[], isItem: (item: Item) => boolean): readonly Item[] {
  if (Array.isArray(list) && list.length <= MOST_NAMED && list.every((item) => item && isItem(item))) return list;
  throw badOption(`settings.${name}`, `a list of up to ${MOST_NAMED} entries`, list);
}

/** The candidates to which a record limits the search, if it does. */
export function readAsked({ settings }: Spectrum): Asked[] | undefined {
  if (settings?.candidates === undefined) return undefined;
  return checkList('candidates', settings.candidates, () => true).flatMap(({ formula, adduct }) =>
    readAdductOption(adduct).map((one) => ({ formula: readFormulaOption(formula), adduct: one })),
  );
}

export function knownNear(list: KnownList, { adducts }: Conditions, { mz, tolerance }: Precursor): KnownFormula[] {
  return adducts.flatMap((adduct) =>
    list.between(moleculeMass(mz - tolerance, adduct), moleculeMass(mz + tolerance, adduct)),
  );
}

/** The rule of the search: a whole unsaturation of at least 0 or, with an open shell, any from −0.5. */
function hasValidUnsaturation(formula: Formula, adduct: Adduct): boolean {
  const atoms = Object.entries(formula);
  const doubled = atoms.reduce((sum, [symbol, count]) => sum + count * (element(symbol).valence - 2), 2);
  const mayBeOpen = isIntrinsic(adduct) || atoms.some(([symbol]) => element(symbol).hasMixedValences);
  return mayBeOpen ? doubled >= -1 : doubled >= 0 && doubled % 2 === 0;
}

function isWithin(formula: Formula, alphabet: Alphabet): boolean {
  return (
    Object.keys(formula).every((symbol) => alphabet.some((range) => range.symbol === symbol)) &&
    alphabet.every(({ symbol, least, most }) => (formula[symbol] ?? 0) >= least && (formula[symbol] ?? 0) <= most)
  );
}

function fits(formula: Formula, adduct: Adduct, { alphabet }: Conditions, precursor: Precursor): boolean {
  const ion = ionFormula(formula, adduct);
  return (
    Math.abs(ionMz(ion, adduct.charge) - precursor.mz) <= precursor.tolerance &&
    [...Object.values(ion), ...Object.values(formula)].every((count) => count > 0 && count <= MOST_ATOMS) &&
    hasValidUnsaturation(formula, adduct) &&
    (alphabet === undefined || isWithin(formula, alphabet))
  );
}

/** Adds a formula's elements to `symbols`, unless the rows of the search have no room for them. */
function admit({ formula }: NamedCandidate, symbols: Set<string>): boolean {
  const all = new Set([...symbols, ...Object.keys(formula)]);
  if ([...all].filter((symbol) => !FIXED_SYMBOLS.includes(symbol)).length > FREE_SLOTS) return false;
  for (const symbol of all) symbols.add(symbol);
  return true;
}

function readKnown(
  spectrum: Spectrum,
  options: IdentifyOptions,
  conditions: Conditions,
  precursor: Precursor,
): Named['known'] {
  const entries = options.known ? knownNear(options.known, conditions, precursor) : spectrum.settings?.known;
  if (entries === undefined) return undefined;
  checkList('known', entries, ({ names, share }) => Array.isArray(names) && share >= 0 && share < Infinity);
  return new Map(entries.map((entry) => [entry.formula, entry]));
}

/** `symbols` are the elements of the search, and get those that the candidates bring. */
export function findNamed(
  spectrum: Spectrum,
  options: IdentifyOptions,
  conditions: Conditions,
  precursor: Precursor,
  symbols: Set<string>,
): Named {
  const { adducts, asked } = conditions;
  const known = readKnown(spectrum, options, conditions, precursor);
  if (!known && !asked) return NONE;
  if (conditions.formula) return { ...NONE, known };
  const listed = asked ? [] : [...(known?.keys() ?? [])].sort().map(readFormulaOption);
  const candidates = [
    ...(asked ?? []).map(({ formula, adduct }) => ({
      formula,
      adduct: adducts.findIndex(({ name }) => name === adduct.name),
    })),
    ...listed.flatMap((formula) => adducts.map((_, adduct) => ({ formula, adduct }))),
  ];
  return {
    known,
    candidates: candidates
      .filter(({ formula, adduct }) => adduct >= 0 && fits(formula, adducts[adduct], conditions, precursor))
      .filter((candidate) => admit(candidate, symbols)),
  };
}
