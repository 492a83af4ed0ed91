import { type Formula, parseFormula } from '../../chemistry/formula.js';
import { FormulaSet, toWords, WORDS } from '../../engine/ts/chemistry/formula.js';
import { ElementSlots } from '../candidates/element-slots.js';
import { BLOCKS } from './layout.js';
import { changedModel, type NetworkName, type ScoringModel, SHIPPED_MODEL, type TableName } from './model.js';

const TERM_OF_TABLE: Readonly<Record<TableName, string>> = {
  cations: 'commonFragment',
  anions: 'commonFragment',
  losses: 'commonLoss',
  differences: 'commonDifference',
  adducts: 'adduct',
};

/** Formulas whose weights lie side by side, from `start` on. */
export class FormulaTable {
  readonly rows: Uint8Array;
  private readonly set: FormulaSet;

  constructor(
    readonly keys: readonly string[],
    readonly start: number,
  ) {
    this.rows = new ElementSlots().rows(keys.map((key) => parseFormula(key) as Formula));
    this.set = FormulaSet.of(toWords(this.rows));
  }

  /** The place in the table of one of the formulas in `words`, or −1. */
  find(words: Int32Array, row: number): number {
    const at = WORDS * row;
    return this.set.find(words[at], words[at + 1], words[at + 2], words[at + 3]);
  }
}

/** A model in the form that scoring reads: every score is a sum of multiples of entries of `weights`. */
export class CompiledModel {
  readonly weights: Float64Array;
  /** Per weight: the term of the score that it adds to. */
  readonly terms: string[] = [];
  readonly cations: FormulaTable;
  readonly anions: FormulaTable;
  /** The keys of both tables of losses. */
  readonly losses: FormulaTable;
  readonly differenceStart: number;
  readonly adducts: ReadonlyMap<string, number>;
  readonly networks: Readonly<Record<NetworkName, Float64Array>>;

  constructor(readonly source: ScoringModel) {
    const { tables, networks } = source;
    const weights: number[] = [];
    const append = (term: string, values: readonly number[]): number => {
      for (const value of values) this.terms[weights.push(value) - 1] = term;
      return weights.length - values.length;
    };
    const appendTable = (name: TableName, keys: readonly string[]): number =>
      append(
        TERM_OF_TABLE[name],
        keys.map((key) => tables[name][key] ?? 0),
      );
    const formulaTable = (name: TableName, keys = Object.keys(tables[name])): FormulaTable =>
      new FormulaTable(keys, appendTable(name, keys));

    for (const { name } of BLOCKS) append(name.split('.')[0], source.weights[name]);
    this.cations = formulaTable('cations');
    this.anions = formulaTable('anions');
    this.losses = formulaTable('losses', Object.keys({ ...tables.losses, ...tables.differences }));
    this.differenceStart = appendTable('differences', this.losses.keys);
    const adducts = Object.keys(tables.adducts);
    const adductStart = appendTable('adducts', adducts);
    this.adducts = new Map(adducts.map((name, place) => [name, adductStart + place]));
    this.weights = new Float64Array(weights);
    this.networks = {
      molecule: new Float64Array(networks.molecule),
      cation: new Float64Array(networks.cation),
      anion: new Float64Array(networks.anion),
    };
  }
}

let shipped: CompiledModel | undefined;
let lastChanged: { readonly text: string; readonly model: CompiledModel } | undefined;

function textOf(changes: unknown): string | undefined {
  try {
    return JSON.stringify(changes);
  } catch {
    return undefined;
  }
}

/** A batch passes equal changes, as a new object, for every compound: so the last are remembered by their text. */
export function compileModel(changes?: unknown): CompiledModel {
  if (changes === undefined) {
    shipped ??= new CompiledModel(SHIPPED_MODEL);
    return shipped;
  }
  const text = textOf(changes);
  if (lastChanged === undefined || lastChanged.text !== text) {
    lastChanged = { text: text ?? '', model: new CompiledModel(structuredClone(changedModel(changes))) };
  }
  return lastChanged.model;
}
