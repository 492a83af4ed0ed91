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
  /** The lowest usual one; 2 for metals other than the alkalis, which leaves the unsaturation as it is. */
  readonly valence: number;
  readonly isotopes: readonly Isotope[];
}

const BY_VALENCE: readonly [number, string][] = [
  [1, 'H F Cl Br I Li Na K Rb Cs Ag'],
  [3, 'N P As Sb Bi B Al'],
  [4, 'C Si Ge Sn Pb'],
];

function describe(symbol: string, isotopes: readonly Isotope[]): Element {
  const { mass } = isotopes.reduce((best, isotope) => (isotope.abundance > best.abundance ? isotope : best));
  const valence = BY_VALENCE.find(([, symbols]) => symbols.split(' ').includes(symbol))?.[0] ?? 2;
  return { symbol, mass, valence, isotopes };
}

const ELEMENTS = new Map(
  elementsAndStableIsotopes
    .filter(({ isotopes }) => isotopes.length > 0)
    .map(({ symbol, isotopes }) => [symbol, describe(symbol, isotopes as Isotope[])]),
);

/** Whether this is the symbol of an element that occurs in nature. */
export function isElement(symbol: string): boolean {
  return ELEMENTS.has(symbol);
}

export function element(symbol: string): Element {
  const found = ELEMENTS.get(symbol);
  if (found === undefined) throw new RangeError(`${symbol} is not an element`);
  return found;
}
