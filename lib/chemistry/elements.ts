import { elementsAndStableIsotopes } from 'chemical-elements/lib/src/elementsAndStableIsotopes.js';

export const ELECTRON_MASS = 0.00054857991;

export interface Isotope {
  readonly nominal: number;
  readonly mass: number;
  readonly abundance: number;
}

export interface Element {
  readonly symbol: string;
  /** Of the most abundant isotope. */
  readonly mass: number;
  /** The lowest usual one; 2 for most metals, which leaves the unsaturation as it is. */
  readonly valence: number;
  /** Whether odd and even valences are both usual, as for iron. */
  readonly hasMixedValences: boolean;
  /** The element's own symbol; for an isotope label, that of the element which it labels. */
  readonly natural: string;
  readonly isotopes: readonly Isotope[];
}

const BY_VALENCE: readonly [number, string][] = [
  [1, 'H F Cl Br I Li Na K Rb Cs Ag'],
  [3, 'N P As Sb Bi B Al Ga In Sc Y La Gd Lu'],
  [4, 'C Si Ge Sn Pb'],
];
const MIXED_VALENCES = 'Ti V Cr Mn Fe Co Ni Cu Mo Ru Rh Ce Eu W Re Os Ir Au Hg Tl'.split(' ');
/** A label counts as an element of its own, with one isotope. */
const LABELS: readonly (readonly [symbol: string, natural: string, nominal: number])[] = [
  ['D', 'H', 2],
  ['[13C]', 'C', 13],
  ['[15N]', 'N', 15],
  ['[18O]', 'O', 18],
];

function describe(symbol: string, isotopes: readonly Isotope[], natural = symbol): Element {
  const { mass } = isotopes.reduce((best, isotope) => (isotope.abundance > best.abundance ? isotope : best));
  const valence = BY_VALENCE.find(([, symbols]) => symbols.split(' ').includes(natural))?.[0] ?? 2;
  return { symbol, mass, valence, hasMixedValences: MIXED_VALENCES.includes(symbol), natural, isotopes };
}

const ELEMENTS = new Map(
  elementsAndStableIsotopes
    .filter(({ isotopes }) => isotopes.length > 0)
    .map(({ symbol, isotopes }) => [symbol, describe(symbol, isotopes as Isotope[])]),
);
for (const [symbol, natural, nominal] of LABELS) {
  const isotope = element(natural).isotopes.find((isotope) => isotope.nominal === nominal) as Isotope;
  ELEMENTS.set(symbol, describe(symbol, [{ ...isotope, abundance: 1 }], natural));
}

/** Whether this is the symbol of an element that occurs in nature, or of an isotope label. */
export function isElement(symbol: string): boolean {
  return ELEMENTS.has(symbol);
}

export function element(symbol: string): Element {
  const found = ELEMENTS.get(symbol);
  if (found === undefined) throw new RangeError(`${symbol} is not an element`);
  return found;
}
