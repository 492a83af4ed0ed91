import { chemistryEngine } from '../engine/chemistry.js';
import { LARGEST_MASS, type MassQuery, MOST_ELEMENTS } from '../engine/chemistry-kernels.js';
import type { EngineChoice } from '../engine/engine.js';
import { badOption, checkInteger, checkNumber } from '../support/check.js';
import { LimitError } from '../support/errors.js';
import { type Alphabet, parseAlphabet } from './alphabet.js';
import { element } from './elements.js';
import { estimateWork } from './estimate.js';
import { formatAtoms, hillOrder } from './formula.js';

export interface DecomposeOptions {
  /** With bounds, such as `CHNOP[2]S[1-3]Cl`; `CHNOPS` by default. */
  readonly elements?: string;
  /** The largest mass error, in parts per million of the mass; 10 by default. */
  readonly ppm?: number;
  /** The largest mass error in Da. Given both, the wider one counts. */
  readonly tolerance?: number;
  /** More formulas than this raise a LimitError; a million by default. */
  readonly limit?: number;
  readonly engine?: EngineChoice;
}

export interface Decomposition {
  /** In Hill order. */
  readonly formula: string;
  readonly mass: number;
  /** The given mass minus this one. */
  readonly errorPpm: number;
}

const DEFAULT_LIMIT = 1_000_000;
const MOST_LIMIT = 10_000_000;
/** The estimate of the work is rough, so only one far past the limit refuses at once. */
const ESTIMATE_SLACK = 10;

function queryOf(alphabet: Alphabet, low: number, high: number): MassQuery {
  const masses = Float64Array.from(alphabet, ({ symbol }) => element(symbol).mass);
  const least = Int32Array.from(alphabet, (range) => range.least);
  const most = Int32Array.from(alphabet, (range, place) => Math.min(range.most, high / masses[place] + 1));
  return { masses, least, most, low, high, mostKinds: MOST_ELEMENTS };
}

/** Writes rows of counts as text, from one table of pieces per element. */
function rowFormatter(alphabet: Alphabet, most: Int32Array): (rows: Int32Array, start: number) => string {
  const symbols = alphabet.map(({ symbol }) => symbol);
  const carbon = symbols.indexOf('C');
  const [withCarbon, without] = [hillOrder(symbols), symbols.toSorted()].map((order) =>
    order.map((symbol) => symbols.indexOf(symbol)),
  );
  const pieces = Array.from(most, (count) => new Array<string>(count + 1));
  return (rows: Int32Array, start: number): string => {
    let text = '';
    for (const place of carbon >= 0 && rows[start + carbon] > 0 ? withCarbon : without) {
      const count = rows[start + place];
      pieces[place][count] ??= formatAtoms(symbols[place], count);
      text += pieces[place][count];
    }
    return text;
  };
}

/** The rows by rising distance from `mass`. A native sort of packed keys is many times faster than a comparator. */
function nearestFirst(masses: Float64Array, mass: number, width: number): Float64Array {
  const rowSpan = 2 ** 24;
  const steps = 2 ** 28 / (width || 1);
  const keys = masses.map((found, row) => Math.round(Math.abs(found - mass) * steps) * rowSpan + row);
  return keys.sort().map((key) => key - Math.floor(key / rowSpan) * rowSpan);
}

/**
 * Every formula whose monoisotopic mass lies within the tolerance of `mass`, nearest first. No chemical rule applies,
 * and no charge: add or take away the electron's mass yourself.
 */
export function decompose(mass: number, options: DecomposeOptions = {}): Decomposition[] {
  if (typeof options !== 'object' || options === null) throw badOption('options', 'an object', options);
  const { elements = 'CHNOPS', tolerance, ppm = tolerance === undefined ? 10 : 0, limit = DEFAULT_LIMIT } = options;
  checkNumber('mass', mass, 0, LARGEST_MASS / 2);
  checkInteger('limit', limit, 1, MOST_LIMIT);
  const width = Math.max(
    mass * checkNumber('ppm', ppm, 0, 1e4) * 1e-6,
    checkNumber('tolerance', tolerance ?? 0, 0, 100),
  );
  const alphabet = parseAlphabet(elements).toSorted((a, b) => element(a.symbol).mass - element(b.symbol).mass);
  // The formula without atoms is no answer.
  const query = queryOf(alphabet, Math.max(mass - width, 0.5), mass + width);
  const engine = chemistryEngine(options.engine);
  if (query.low > query.high) return [];

  const tooMany = (): LimitError =>
    new LimitError(
      `The mass ${mass} has too many formulas for the limit of ${limit}; narrow ppm or elements, or raise limit`,
    );
  if (estimateWork(query) > ESTIMATE_SLACK * Math.max(limit, DEFAULT_LIMIT)) throw tooMany();
  const rows = engine.decompose(query, limit + 1);
  const size = alphabet.length;
  if (rows.length > limit * size) throw tooMany();

  const masses = new Float64Array(rows.length / size);
  for (let row = 0, at = 0; row < masses.length; row++) {
    for (let place = 0; place < size; place++) masses[row] += rows[at++] * query.masses[place];
  }
  const format = rowFormatter(alphabet, query.most);
  const found: Decomposition[] = [];
  for (const row of nearestFirst(masses, mass, width)) {
    found.push({ formula: format(rows, row * size), mass: masses[row], errorPpm: (mass / masses[row] - 1) * 1e6 });
  }
  return found;
}
