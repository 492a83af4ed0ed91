import { parseAdduct } from '../../chemistry/adduct.js';
import { formatFormula, parseFormula } from '../../chemistry/formula.js';
import { MOST_ATOMS, NETWORK_SIZE } from '../../engine/chemistry-kernels.js';
import { badOption, checkChoice, checkInteger, checkNumber } from '../../support/check.js';
import { FIXED_SYMBOLS } from '../candidates/element-slots.js';
import { BLOCKS, GAIN, type Instrument } from './layout.js';
import shipped from './parameters.json' with { type: 'json' };

export const TABLES = ['cations', 'anions', 'losses', 'differences', 'adducts'] as const;
export type TableName = (typeof TABLES)[number];
export type NetworkName = 'molecule' | 'cation' | 'anion';

/** The parameters of scoring. docs/scoring.md says what each one means. */
export interface ScoringModel {
  /** How many formulas, the most plausible ones that fit the precursor, are candidates. */
  readonly shortlist: number;
  /** The default for the largest mass error, in ppm. */
  readonly precursorPpm: Readonly<Record<Instrument, number>>;
  readonly fragmentPpm: Readonly<Record<Instrument, number>>;
  readonly weights: Readonly<Record<string, readonly number[]>>;
  /** Scores by formula, or by adduct. */
  readonly tables: Readonly<Record<TableName, Readonly<Record<string, number>>>>;
  readonly networks: Readonly<Record<NetworkName, readonly number[]>>;
  readonly confidence: { readonly temperature: number; readonly tail: number; readonly ceiling: number };
}

/** Each entry of a section replaces that entry of the shipped model; a table or a list is replaced as a whole. */
export type ModelChanges = { readonly [Section in keyof ScoringModel]?: Partial<ScoringModel[Section]> };

export const SHIPPED_MODEL: ScoringModel = shipped;

const MOST_SHORTLIST = 100_000;
const MOST_ENTRIES = 100_000;
const LARGEST_PARAMETER = 1000;
/** Gains are exponentials of sums of these. */
const LARGEST_GAIN_WEIGHT = 5;

/** A copy of the shipped parameters, to change and pass as the option `model`. */
export function defaultModel(): ScoringModel {
  return structuredClone(SHIPPED_MODEL);
}

function checkObject(name: string, value: unknown): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw badOption(name, 'an object', value);
  return value as Record<string, unknown>;
}

function checkList(name: string, value: unknown, size: number, largest = LARGEST_PARAMETER): void {
  if (!Array.isArray(value) || value.length !== size) throw badOption(name, `a list of ${size} numbers`, value);
  for (const [place, entry] of value.entries()) checkNumber(`${name}[${place}]`, entry, -largest, largest);
}

function isStandardAdduct(key: string): boolean {
  try {
    return parseAdduct(key).adduct?.name === key;
  } catch {
    return false;
  }
}

function isStandardFormula(key: string): boolean {
  const formula = parseFormula(key);
  if (formula === undefined || formatFormula(formula) !== key) return false;
  return Object.entries(formula).every(([symbol, count]) => FIXED_SYMBOLS.includes(symbol) && count <= MOST_ATOMS);
}

function checkTable(name: TableName, table: unknown): void {
  const path = `model.tables.${name}`;
  const entries = Object.entries(checkObject(path, table));
  if (entries.length > MOST_ENTRIES) throw badOption(path, `at most ${MOST_ENTRIES} entries`, entries.length);
  for (const [key, value] of entries) {
    if (name === 'adducts' && !isStandardAdduct(key)) throw badOption(path, 'adducts in their standard spelling', key);
    if (name !== 'adducts' && !isStandardFormula(key)) {
      throw badOption(path, `formulas in Hill order, of ${FIXED_SYMBOLS.join(', ')}`, key);
    }
    checkNumber(`${path}.${key}`, value, -LARGEST_PARAMETER, LARGEST_PARAMETER);
  }
}

function checkModel(model: ScoringModel): void {
  checkInteger('model.shortlist', model.shortlist, 1, MOST_SHORTLIST);
  for (const section of ['precursorPpm', 'fragmentPpm'] as const) {
    for (const [key, ppm] of Object.entries(model[section])) checkNumber(`model.${section}.${key}`, ppm, 0.01, 100);
  }
  for (const { name, size } of BLOCKS) {
    checkList(`model.weights.${name}`, model.weights[name], size, name === GAIN.name ? LARGEST_GAIN_WEIGHT : undefined);
  }
  for (const name of TABLES) checkTable(name, model.tables[name]);
  for (const [name, weights] of Object.entries(model.networks))
    checkList(`model.networks.${name}`, weights, NETWORK_SIZE);
  checkNumber('model.confidence.temperature', model.confidence.temperature, 0.01, 100);
  checkNumber('model.confidence.tail', model.confidence.tail, 0, 100);
  checkNumber('model.confidence.ceiling', model.confidence.ceiling, 0, 1);
}

/** The shipped model with a caller's changes. Throws an OptionError that names the first wrong parameter. */
export function changedModel(changes: unknown): ScoringModel {
  const model: Record<string, unknown> = { ...SHIPPED_MODEL };
  for (const [section, change] of Object.entries(checkObject('model', changes))) {
    checkChoice('a key of model', section, Object.keys(SHIPPED_MODEL));
    const before = model[section];
    if (typeof before !== 'object') {
      model[section] = change;
      continue;
    }
    const entries = checkObject(`model.${section}`, change);
    for (const key of Object.keys(entries)) {
      if (!Object.hasOwn(before as object, key))
        throw badOption(`model.${section}`, 'only keys of the shipped model', key);
    }
    model[section] = { ...before, ...entries };
  }
  checkModel(model as unknown as ScoringModel);
  return model as unknown as ScoringModel;
}
