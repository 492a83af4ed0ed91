import { MOST_ADDUCTS, parseAdduct } from '../../chemistry/adduct.js';
import { FIXED_SYMBOLS } from '../../chemistry/element-slots.js';
import { formatFormula, parseFormula } from '../../chemistry/formula.js';
import { MOST_ATOMS, NETWORK_SIZE } from '../../engine/chemistry-kernels.js';
import { MOST_UNITS, placesOf, UNIT_BLOCK } from '../../engine/set-network.js';
import { badOption, checkChoice, checkInteger, checkNumber } from '../../support/check.js';
import { ROW_INPUTS, WHOLE_INPUTS } from '../scoring/context-inputs.js';
import { INSTRUMENTS } from '../spectrum/instrument.js';
import { REGIME_KEYS, REGIMES } from '../terms/isotopes.js';
import { BLOCKS } from './all-terms.js';
import { HINT_TABLES } from './class-hints.js';
import { CLASS_SIZE } from './class-mixture.js';
import { shapeOf } from './context-network.js';
import { CONFIDENCE_INPUTS, TABLES, type WholeModel } from './scoring-model.js';

const MOST_SHORTLIST = 100_000;
const MOST_ENTRIES = 100_000;
export const MOST_CLASSES = 4096;
const MOST_NETWORKS = 16;
const LARGEST_PARAMETER = 1000;

export function checkObject(name: string, value: unknown): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw badOption(name, 'an object', value);
  return value as Record<string, unknown>;
}

function checkList(name: string, value: unknown, size: number, most = LARGEST_PARAMETER, least = -most): void {
  if (!Array.isArray(value) || value.length !== size) throw badOption(name, `a list of ${size} numbers`, value);
  for (let at = 0; at < size; at++) {
    const isFine = typeof value[at] === 'number' && value[at] >= least && value[at] <= most;
    if (!isFine) checkNumber(`${name}[${at}]`, value[at], least, most);
  }
}

function isEmptyList(value: unknown): boolean {
  return Array.isArray(value) && value.length === 0;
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

function checkTable(path: string, table: unknown, checkValue: (path: string, value: unknown) => void): void {
  const isOfAdducts = path.endsWith('adducts');
  const entries = Object.entries(checkObject(path, table));
  if (entries.length > MOST_ENTRIES) throw badOption(path, `at most ${MOST_ENTRIES} entries`, entries.length);
  for (const [key, value] of entries) {
    if (isOfAdducts && !isStandardAdduct(key)) throw badOption(path, 'adducts in their standard spelling', key);
    if (!isOfAdducts && !isStandardFormula(key)) {
      throw badOption(path, `formulas in Hill order, of ${FIXED_SYMBOLS.join(', ')}`, key);
    }
    checkValue(`${path}.${key}`, value);
  }
}

function checkUsualAdducts(names: readonly string[]): void {
  const isList = Array.isArray(names) && names.length <= MOST_ADDUCTS && names.every(isStandardAdduct);
  const hasMonomer = (sign: string): boolean => names.some((name) => name.startsWith('[M') && name.endsWith(sign));
  if (isList && hasMonomer('+') && hasMonomer('-') && new Set(names).size === names.length) return;
  throw badOption('model.usualAdducts', 'distinct adducts of both polarities, in their standard spelling', names);
}

function checkClasses(classes: WholeModel['classes']): void {
  if (!Array.isArray(classes) || classes.length > MOST_CLASSES) {
    throw badOption('model.classes', `a list of at most ${MOST_CLASSES} classes`, classes);
  }
  for (const [place, numbers] of classes.entries()) checkList(`model.classes[${place}]`, numbers, CLASS_SIZE, 100);
}

function checkIsotopes(isotopes: WholeModel['isotopes']): void {
  for (const name of REGIMES) {
    checkList(`model.isotopes.${name}`, isotopes[name], REGIME_KEYS.length, 100);
    for (const [at, key] of REGIME_KEYS.entries()) {
      if (/spread|ppm/i.test(key)) checkNumber(`model.isotopes.${name}[${at}]`, isotopes[name][at], 0.001, 100);
    }
  }
  for (const name of INSTRUMENTS) {
    if (isEmptyList(isotopes[name])) continue;
    checkList(`model.isotopes.${name}`, isotopes[name], REGIMES.length, 1, 0);
    const total = isotopes[name].reduce((sum, share) => sum + share, 0);
    checkNumber(`the sum of model.isotopes.${name}`, total, 0, 0.9999);
  }
}

function checkVectors(name: string, vectors: unknown, most: number, size: number): void {
  if (!Array.isArray(vectors) || vectors.length > most)
    throw badOption(name, `a list of at most ${most} lists`, vectors);
  for (const [place, vector] of vectors.entries()) checkList(`${name}[${place}]`, vector, size, 100);
}

function checkHints({ hints, classes }: WholeModel): void {
  if (isEmptyList(hints.classes)) return;
  const size = hints.polarities?.[0]?.length;
  if (hints.polarities?.length !== 2 || !(size >= 1 && size <= MOST_UNITS)) {
    throw badOption('model.hints.polarities', `two lists of 1 to ${MOST_UNITS} numbers`, hints.polarities);
  }
  checkVectors('model.hints.polarities', hints.polarities, 2, size);
  checkVectors('model.hints.classes', hints.classes, classes.length, size);
  for (const name of HINT_TABLES) {
    checkTable(`model.hints.${name}`, hints[name], (path, vector) => checkList(path, vector, size, 100));
  }
}

function checkNames(name: string, names: unknown, known: readonly string[]): void {
  if (!Array.isArray(names) || new Set(names).size < names.length)
    throw badOption(name, 'a list of distinct names', names);
  for (const entry of names) checkChoice(`a name in ${name}`, entry, known);
}

function checkContext(context: WholeModel['context']): void {
  if (isEmptyList(context.networks)) return;
  checkNames('model.context.wholeInputs', context.wholeInputs, WHOLE_INPUTS);
  checkNames('model.context.rowInputs', context.rowInputs, ROW_INPUTS);
  checkList('model.context.units', context.units, 3, MOST_UNITS, UNIT_BLOCK);
  if (context.units.some((units) => units % UNIT_BLOCK !== 0)) {
    throw badOption('model.context.units', `multiples of ${UNIT_BLOCK}`, context.units);
  }
  checkVectors('model.context.networks', context.networks, MOST_NETWORKS, placesOf(shapeOf(context)).end);
}

/** Throws an OptionError that names the first wrong parameter. */
export function checkModel(model: WholeModel): void {
  checkInteger('model.shortlist', model.shortlist, 1, MOST_SHORTLIST);
  checkUsualAdducts(model.usualAdducts);
  for (const section of ['precursorPpm', 'fragmentPpm'] as const) {
    for (const [key, ppm] of Object.entries(model[section])) checkNumber(`model.${section}.${key}`, ppm, 0.01, 100);
  }
  for (const { name, start, largest } of BLOCKS)
    checkList(`model.weights.${name}`, model.weights[name], start.length, largest);
  for (const name of TABLES) {
    checkTable(`model.tables.${name}`, model.tables[name], (path, value) =>
      checkNumber(path, value, -LARGEST_PARAMETER, LARGEST_PARAMETER),
    );
  }
  for (const [name, weights] of Object.entries(model.networks))
    checkList(`model.networks.${name}`, weights, NETWORK_SIZE);
  checkClasses(model.classes);
  checkHints(model);
  checkContext(model.context);
  checkIsotopes(model.isotopes);
  const { temperature, tail, ceiling, inputs, network } = model.confidence;
  checkNumber('model.confidence.temperature', temperature, 0.01, 100);
  checkNumber('model.confidence.tail', tail, 0, 100);
  checkNumber('model.confidence.ceiling', ceiling, 0, 1);
  checkNames('model.confidence.inputs', inputs, CONFIDENCE_INPUTS);
  const units = Math.max(Math.round((network?.length - 2) / (inputs.length + 3)) || 1, 1);
  if (!isEmptyList(network)) checkList('model.confidence.network', network, units * (inputs.length + 3) + 2);
  checkObject('model.fittedOn', model.fittedOn);
}
