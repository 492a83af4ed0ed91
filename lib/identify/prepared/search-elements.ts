// Which elements a search allows: the caller's, or the usual ones as the record gives reason to change them.
import { type Alphabet, parseAlphabet } from '../../chemistry/alphabet.js';
import { FIXED_SYMBOLS, FREE_SLOTS } from '../../chemistry/element-slots.js';
import { type Formula, parseStatedFormula } from '../../chemistry/formula.js';
import { MOST_ATOMS } from '../../engine/chemistry-kernels.js';
import { describeValue } from '../../support/check.js';
import { CARBON_RATIO } from '../spectrum/peak-lists.js';
import type { Peak, Spectrum, Warn } from '../spectrum/spectrum.js';
import type { Conditions } from './conditions.js';
import type { Precursor } from './precursor.js';

/** These bounds only save time: the model's prior is what keeps odd formulas down. */
export const DEFAULT_ALPHABET = parseAlphabet('CHN[24]OP[4]S[6]F[48]Cl[12]Br[10]I[6]');

/** For heavy ions with several charges: peptides, glycans and lipids, and seldom a halogen. */
const MOST_IN_HEAVY_IONS: Readonly<Record<string, number>> = { N: 40, S: 4, F: 0, Cl: 2, Br: 0, I: 0 };

export interface SearchElements {
  readonly alphabet: Alphabet;
  /** The stated formula, if it opened the search. */
  readonly stated?: Formula;
}

/** What one atom adds to the third peak, beside the first. */
const THIRD_PEAK_SHARE: Readonly<Record<string, number>> = { S: 0.045, Cl: 0.32, Br: 0.97 };
const SILICON = { second: 0.051, third: 0.0335, most: 12, furthestSecond: 1.0028, furthestThird: 2.003 };
/** In heavier ions, carbon hides the signs of silicon. */
const HEAVIEST_SILICON_MZ = 1200;
const MOST_LIGHTER_ATOMS = 2;

function isNatural([first, second]: readonly Peak[]): boolean {
  const ratio = second.intensity / first.intensity / first.mz;
  return ratio >= CARBON_RATIO.least && ratio <= CARBON_RATIO.most;
}

/** Allows no more of these elements than a generous reading of the third isotope peak does. */
function narrow(symbols: readonly string[], pattern: readonly Peak[]): Alphabet {
  if (pattern.length < 3) return DEFAULT_ALPHABET;
  const room = (1.5 * pattern[2].intensity) / pattern[0].intensity + 0.04;
  return DEFAULT_ALPHABET.map((range) =>
    symbols.includes(range.symbol)
      ? { ...range, most: Math.min(range.most, Math.floor(room / THIRD_PEAK_SHARE[range.symbol])) }
      : range,
  );
}

/** Silicon raises the second and third peaks, and pulls both below where carbon would put them. */
function siliconRoom([first, second, third]: readonly Peak[]): number {
  if (third === undefined || first.mz > HEAVIEST_SILICON_MZ) return 0;
  if (second.mz - first.mz > SILICON.furthestSecond || third.mz - first.mz > SILICON.furthestThird) return 0;
  const ratio = second.intensity / first.intensity;
  const excess = third.intensity / first.intensity - (ratio * ratio) / 2;
  return Math.floor(Math.min((1.4 * excess) / SILICON.third + 0.2, ratio / SILICON.second, SILICON.most));
}

function fromPattern({ model, instrument }: Conditions, { pattern, lighter }: Precursor): Alphabet {
  if (model.source.isotopes[instrument].length === 0) return narrow(['S', 'Cl', 'Br'], pattern);
  if (pattern.length === 0) return DEFAULT_ALPHABET;
  const alphabet = [...(isNatural(pattern) ? narrow(['Cl', 'Br'], pattern) : DEFAULT_ALPHABET)];
  if (lighter) alphabet.push({ symbol: lighter.symbol, least: 0, most: MOST_LIGHTER_ATOMS });
  const silicon = siliconRoom(pattern);
  return silicon > 0 ? [...alphabet, { symbol: 'Si', least: 0, most: silicon }] : alphabet;
}

function forHeavyIons(range: Alphabet[number]): Alphabet[number] {
  const most = MOST_IN_HEAVY_IONS[range.symbol] ?? range.most;
  return { ...range, most: range.symbol === 'N' ? most : Math.min(most, range.most) };
}

function beyond(alphabet: Alphabet, formula: Formula): string[] {
  const most = (symbol: string): number => alphabet.find((range) => range.symbol === symbol)?.most ?? 0;
  return Object.keys(formula).filter((symbol) => formula[symbol] > most(symbol));
}

function fitsSlots(alphabet: Alphabet, { adducts }: Conditions): boolean {
  const symbols = [...alphabet.map(({ symbol }) => symbol), ...adducts.flatMap(({ change }) => Object.keys(change))];
  return new Set(symbols.filter((symbol) => !FIXED_SYMBOLS.includes(symbol))).size <= FREE_SLOTS;
}

function readStated({ statedFormula }: Spectrum, warn: Warn): Formula | undefined {
  if (typeof statedFormula !== 'string' || statedFormula === '') return undefined;
  const formula = parseStatedFormula(statedFormula);
  if (formula && Object.values(formula).every((count) => count <= MOST_ATOMS)) return formula;
  warn(
    'stated-formula-unused',
    `The stated formula ${describeValue(statedFormula)} is not understood, so it adds no element or label to the search`,
  );
  return undefined;
}

export function chooseElements(
  spectrum: Spectrum,
  conditions: Conditions,
  precursor: Precursor,
  warn: Warn,
): SearchElements {
  if (conditions.formula) {
    const alphabet = Object.entries(conditions.formula).map(([symbol, count]) => ({
      symbol,
      least: count,
      most: count,
    }));
    return { alphabet, stated: conditions.formula };
  }
  const shown = conditions.alphabet ?? fromPattern(conditions, precursor);
  const usual =
    shown === DEFAULT_ALPHABET || conditions.alphabet || fitsSlots(shown, conditions) ? shown : DEFAULT_ALPHABET;
  const isHeavy = conditions.isHeavy && !conditions.alphabet;
  const alphabet = isHeavy ? usual.map(forHeavyIons).filter(({ most }) => most > 0) : usual;
  const stated = readStated(spectrum, warn);
  const lacking = stated === undefined ? [] : beyond(alphabet, stated);
  if (stated === undefined || lacking.length === 0) return { alphabet };
  const opened = [
    ...alphabet.filter(({ symbol }) => !lacking.includes(symbol)),
    ...lacking.map((symbol) => ({ symbol, least: 0, most: stated[symbol] })),
  ];
  if (!conditions.alphabet && fitsSlots(opened, conditions)) return { alphabet: opened, stated };
  const reason = conditions.alphabet
    ? 'the elements asked for allow'
    : `the ${FREE_SLOTS} rare elements of a search hold`;
  warn('stated-formula-unused', `The stated formula is no candidate: it has more ${lacking.join(', ')} than ${reason}`);
  return { alphabet };
}
