// A formula as lists write it. Most are plain, and are weighed in one pass without being taken apart.
import { element, isElement } from '../../chemistry/elements.js';
import { addFormulas, type Formula, formatFormula, formulaMass, parseFormula } from '../../chemistry/formula.js';

export interface ListedFormula {
  /** What `parseFormula` reads. */
  readonly spelling: string;
  readonly mass: number;
}

const LONGEST_TEXT = 200;
const [DIGIT_0, DIGIT_9, UPPER_A, UPPER_Z, LOWER_A, LOWER_Z] = [...'09AZaz'].map((letter) => letter.charCodeAt(0));
/** Read so in a formula whose letters are all of one case. Others, such as CO and NI, stay two elements. */
const TWO_LETTERS = /CL|BR|NA|SI|SE|AS|FE|MG|CA|ZN|AL|LI|MN|HG|PT|GE|TE/g;

/** By the codes of a symbol's letters. */
const MASSES = new Float64Array(128 * 128);
for (let first = UPPER_A; first <= UPPER_Z; first++) {
  for (let second = LOWER_A - 1; second <= LOWER_Z; second++) {
    const codes = second < LOWER_A ? [first] : [first, second];
    const symbol = String.fromCharCode(...codes);
    if (isElement(symbol)) MASSES[128 * first + (codes[1] ?? 0)] = element(symbol).mass;
  }
}

/** The mass of symbols with counts; 0 for any other text. */
function plainMass(text: string): number {
  let mass = 0;
  for (let at = 0; at < text.length; ) {
    const first = text.charCodeAt(at++);
    const next = text.charCodeAt(at);
    const second = next >= LOWER_A && next <= LOWER_Z ? text.charCodeAt(at++) : 0;
    const atom = first <= UPPER_Z ? MASSES[128 * first + second] : 0;
    const start = at;
    let count = 0;
    for (; text.charCodeAt(at) >= DIGIT_0 && text.charCodeAt(at) <= DIGIT_9; at++) {
      count = 10 * count + text.charCodeAt(at) - DIGIT_0;
    }
    if (atom === 0 || at - start > 4 || (at > start && count === 0)) return 0;
    mass += atom * (count || 1);
  }
  return mass;
}

function restoreCase(text: string): string {
  const upper = text.toUpperCase();
  if (text !== upper && text !== text.toLowerCase()) return text;
  // Or any word of the right letters would be a formula.
  return text === upper || /\d/.test(text)
    ? upper.replace(TWO_LETTERS, (pair) => pair[0] + pair[1].toLowerCase())
    : text;
}

/** An anion stands for its acid. A cation stays as it is, to be found as [M]+. */
function readPart(part: string): Formula | undefined {
  const [, body, sign, after] = /^(?:\d+\/?\d*|[xn](?=[A-Z]))?(.*?)(?:([+-]+)(\d?))?$/.exec(part) as RegExpExecArray;
  const [, inner = body, before = ''] = /^\[([A-Z].*)\](\d?)$/.exec(sign ? body : `${body.replace(/\]\d$/, '')}`) ?? [];
  const formula = parseFormula(inner);
  const charges = sign?.startsWith('-') ? Number(before || after || sign.length) : 0;
  return formula && addFormulas(formula, { H: 1 }, charges);
}

/** Of a salt or a hydrate, the part with the most carbon is what a spectrum shows. */
function mainPart(text: string): Formula | undefined {
  const parts = text.split(/[.·•*]/).map(readPart);
  if (parts.includes(undefined)) return undefined;
  return (parts as Formula[]).sort((a, b) => (b.C ?? 0) - (a.C ?? 0) || formulaMass(b) - formulaMass(a))[0];
}

/** The formula layer counts deuterium as H, and the isotopic layer says how many. Other labels are not read. */
function fromInchi(inchi: string): Formula | undefined {
  const layers = inchi.split('/');
  const formula = mainPart(restoreCase(layers[1] ?? ''));
  const isotopes = layers.find((layer, at) => at > 1 && /^i/i.test(layer));
  if (formula === undefined || isotopes === undefined) return formula;
  if (/[+-]\d|T/i.test(isotopes)) return undefined;
  const count = [...isotopes.matchAll(/D(\d*)/gi)].reduce((sum, [, digits]) => sum + Number(digits || 1), 0);
  return count <= formula.H ? addFormulas(formula, { H: -1, D: 1 }, count) : undefined;
}

/** Reads a formula or an InChI, with any spaces, subscripts and charge. Undefined for anything else. */
export function readFormulaCell(cell: string): ListedFormula | undefined {
  const mass = cell.length <= LONGEST_TEXT && !cell.includes('SI') ? plainMass(cell) : 0;
  if (mass > 0) return { spelling: cell, mass };
  const isInchi = /^inchi=/i.test(cell);
  if (isInchi && !/\/i/i.test(cell)) return readFormulaCell(cell.split('/', 2)[1] ?? '');
  if (!isInchi && cell.length > LONGEST_TEXT) return undefined;
  const text = cell
    .normalize('NFKC')
    .replace(/[\s']|<\/?sub>/gi, '')
    .replace(/[−–]/g, '-');
  const formula = isInchi ? fromInchi(text) : mainPart(restoreCase(text));
  return formula && { spelling: formatFormula(formula), mass: formulaMass(formula) };
}
