import { MOST_ELEMENTS } from '../engine/chemistry-kernels.js';
import { badOption } from '../support/check.js';
import { isElement } from './elements.js';

export interface ElementRange {
  readonly symbol: string;
  readonly least: number;
  /** Infinity if there is no bound. */
  readonly most: number;
}

export type Alphabet = readonly ElementRange[];

const EXPECTED = 'elements with optional bounds, such as CHNOP[2]S[1-3]Cl';

/** Reads `CHNOP[2]S[1-3]F[1-]Cl`: up to 2 P, 1 to 3 S, at least 1 F. Commas and spaces may separate the elements. */
export function parseAlphabet(text: unknown): Alphabet {
  if (typeof text !== 'string') throw badOption('elements', EXPECTED, text);
  const bare = text.replace(/[\s,]/g, '');
  const ranges: ElementRange[] = [];
  let length = 0;
  for (const [token, symbol, from, to] of bare.matchAll(
    /([A-Z][a-z]?|\[\d+[A-Z]\])(?:\[(?!-?\])(?:(\d{0,5})-)?(\d{0,5})\])?/gy,
  )) {
    const range = { symbol, least: Number(from ?? 0), most: to ? Number(to) : Infinity };
    if (!isElement(symbol)) throw badOption('elements', `known elements (${symbol} is none)`, text);
    if (ranges.some((other) => other.symbol === symbol)) throw badOption('elements', `${symbol} only once`, text);
    if (range.least > range.most) throw badOption('elements', `rising bounds on ${symbol}`, text);
    ranges.push(range);
    length += token.length;
  }
  if (length === 0 || length < bare.length) throw badOption('elements', EXPECTED, text);
  if (ranges.length > MOST_ELEMENTS) throw badOption('elements', `at most ${MOST_ELEMENTS} elements`, text);
  return ranges;
}

function formatRange({ symbol, least, most }: ElementRange): string {
  if (least > 0) return `${symbol}[${least}-${most < Infinity ? most : ''}]`;
  return most < Infinity ? `${symbol}[${most}]` : symbol;
}

export function formatAlphabet(alphabet: Alphabet): string {
  return alphabet.map(formatRange).join('');
}
