import { chemistryEngine } from '../engine/chemistry.js';
import { LARGEST_MASS, MOST_ELEMENTS } from '../engine/chemistry-kernels.js';
import type { EngineChoice } from '../engine/engine.js';
import { checkInteger, checkIsObject, checkNumber } from '../support/check.js';
import { LimitError } from '../support/errors.js';
import { parseAlphabet } from './alphabet.js';
import { element } from './elements.js';
import { estimateWork } from './estimate.js';
import { RowWriter } from './row-writer.js';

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

/** An alphabet, the lightest element first. */
interface Prepared {
  readonly text: string;
  readonly masses: Float64Array;
  readonly least: Int32Array;
  readonly most: Int32Array;
  readonly writer: RowWriter;
}

/** Callers decompose many masses over one alphabet. */
let last: Prepared | undefined;

function prepare(text: string): Prepared {
  if (last !== undefined && last.text === text) return last;
  const alphabet = parseAlphabet(text).toSorted((a, b) => element(a.symbol).mass - element(b.symbol).mass);
  last = {
    text,
    masses: Float64Array.from(alphabet, ({ symbol }) => element(symbol).mass),
    least: Int32Array.from(alphabet, ({ least }) => least),
    most: Int32Array.from(alphabet, ({ most }) => Math.min(most, LARGEST_MASS)),
    writer: new RowWriter(alphabet.map(({ symbol }) => symbol)),
  };
  return last;
}

function massesOf(rows: Int32Array, { masses }: Prepared): Float64Array {
  const found = new Float64Array(rows.length / masses.length);
  for (let row = 0, at = 0; row < found.length; row++) {
    let sum = 0;
    for (let place = 0; place < masses.length; place++) sum += rows[at++] * masses[place];
    found[row] = sum;
  }
  return found;
}

/** The rows by rising distance from `mass`. Distances spread evenly, so a bucket sort takes linear time. */
function nearestFirst(masses: Float64Array, mass: number, width: number): Int32Array {
  const count = masses.length;
  const perDalton = count / (width || 1);
  const bucketOf = (row: number): number => Math.min((Math.abs(masses[row] - mass) * perDalton) | 0, count);
  const starts = new Int32Array(count + 2);
  for (let row = 0; row < count; row++) starts[bucketOf(row) + 1]++;
  for (let bucket = 0; bucket <= count; bucket++) starts[bucket + 1] += starts[bucket];
  const order = new Int32Array(count);
  for (let row = 0; row < count; row++) order[starts[bucketOf(row)]++] = row;
  for (let sorted = 1; sorted < count; sorted++) {
    const row = order[sorted];
    const distance = Math.abs(masses[row] - mass);
    let at = sorted;
    for (; at > 0 && Math.abs(masses[order[at - 1]] - mass) > distance; at--) order[at] = order[at - 1];
    order[at] = row;
  }
  return order;
}

/**
 * Every formula whose monoisotopic mass lies within the tolerance of `mass`, nearest first. No chemical rule applies,
 * and no charge: add or take away the electron's mass yourself.
 */
export function decompose(mass: number, options: DecomposeOptions = {}): Decomposition[] {
  checkIsObject('options', options);
  const { elements = 'CHNOPS', tolerance, ppm = tolerance === undefined ? 10 : 0, limit = DEFAULT_LIMIT } = options;
  checkNumber('mass', mass, 0, LARGEST_MASS / 2);
  checkInteger('limit', limit, 1, MOST_LIMIT);
  const width = Math.max(
    mass * checkNumber('ppm', ppm, 0, 1e4) * 1e-6,
    checkNumber('tolerance', tolerance ?? 0, 0, 100),
  );
  const alphabet = prepare(elements);
  const high = mass + width;
  const most = alphabet.most.map((count, place) => Math.min(count, high / alphabet.masses[place] + 1));
  // The formula without atoms is no answer.
  const low = Math.max(mass - width, 0.5);
  const query = { masses: alphabet.masses, least: alphabet.least, most, low, high, mostKinds: MOST_ELEMENTS };
  const engine = chemistryEngine(options.engine);
  if (low > high) return [];

  const tooMany = (): LimitError =>
    new LimitError(
      `The mass ${mass} has too many formulas for the limit of ${limit}; narrow ppm or elements, or raise limit`,
    );
  if (estimateWork(query) > ESTIMATE_SLACK * Math.max(limit, DEFAULT_LIMIT)) throw tooMany();
  const rows = engine.decompose(query, limit + 1);
  if (rows.length > limit * most.length) throw tooMany();

  const masses = massesOf(rows, alphabet);
  const order = nearestFirst(masses, mass, width);
  const formulas = alphabet.writer.write(rows, order, Math.ceil(high / alphabet.masses[0]));
  const found = new Array<Decomposition>(order.length);
  for (let place = 0; place < order.length; place++) {
    const exact = masses[order[place]];
    found[place] = { formula: formulas[place], mass: exact, errorPpm: (mass / exact - 1) * 1e6 };
  }
  return found;
}
