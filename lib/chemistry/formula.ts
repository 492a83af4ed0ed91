import { element, isElement } from './elements.js';

/** Atoms by symbol. The difference of two formulas may have negative counts. */
export type Formula = Readonly<Record<string, number>>;

const LONGEST_TEXT = 200;

/** `a` plus `times` · `b`, without the elements that cancel. */
export function addFormulas(a: Formula, b: Formula, times = 1): Formula {
  const sum = { ...a };
  for (const [symbol, count] of Object.entries(b)) {
    sum[symbol] = (sum[symbol] ?? 0) + times * count;
    if (sum[symbol] === 0) delete sum[symbol];
  }
  return sum;
}

/**
 * Reads `C6H12O6`, `CH3COOH` or `N(CH3)3`, and labels as in `C2D6`, `[2H]`, `[13C]` or `(13C)`. Undefined for anything
 * else, and for a formula without atoms.
 */
export function parseFormula(typed: string): Formula | undefined {
  if (typed.length > LONGEST_TEXT) return undefined;
  const text = typed.replace(/\((\d+[A-Z])\)/g, '[$1]').replaceAll('[2H]', 'D');
  const groups: Formula[] = [{}];
  let length = 0;
  for (const [token, symbol, digits] of text.matchAll(/\(|([A-Z][a-z]?|\[\d+[A-Z]\]|\))(\d{0,5})/gy)) {
    length += token.length;
    if (token === '(') {
      groups.push({});
      continue;
    }
    if (symbol === ')' ? groups.length === 1 : !isElement(symbol)) return undefined;
    const part = symbol === ')' ? (groups.pop() as Formula) : { [symbol]: 1 };
    groups.push(addFormulas(groups.pop() as Formula, part, digits === '' ? 1 : Number(digits)));
  }
  return length === text.length && groups.length === 1 && Object.keys(groups[0]).length > 0 ? groups[0] : undefined;
}

/** Reads a formula as libraries state it, where an ion's may have brackets and a sign. */
export function parseStatedFormula(text: string): Formula | undefined {
  return parseFormula(text.trim().replace(/^\[([A-Z].*)\](?=[+-]?$)|[+-]$/g, '$1'));
}

/** Hill order: C, H and then the alphabet; without carbon, the alphabet alone. A label follows its element. */
export function hillOrder(
  symbols: readonly string[],
  hasCarbon = symbols.includes('C') || symbols.includes('[13C]'),
): string[] {
  const keyOf = (symbol: string): string => {
    const { natural } = element(symbol);
    const leads = hasCarbon && (natural === 'C' || natural === 'H');
    return (leads ? ' ' : '') + natural + (natural === symbol ? '' : '*');
  };
  return symbols.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

export function formatAtoms(symbol: string, count: number): string {
  return count === 1 ? symbol : symbol + count;
}

export function formatFormula(formula: Formula): string {
  const symbols = hillOrder(Object.keys(formula).filter((symbol) => formula[symbol] !== 0));
  return symbols.map((symbol) => formatAtoms(symbol, formula[symbol])).join('');
}

/** With the most abundant isotope of each element. */
export function formulaMass(formula: Formula): number {
  return Object.entries(formula).reduce((sum, [symbol, count]) => sum + count * element(symbol).mass, 0);
}
