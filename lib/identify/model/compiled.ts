import type { Adduct } from '../../chemistry/adduct.js';
import { ClassMixture } from './class-mixture.js';
import { FormulaTable } from './formula-table.js';
import { BLOCKS } from './layout.js';
import { changedModel, SHIPPED_MODEL } from './model.js';
import type { NetworkName, TableName, WholeModel } from './scoring-model.js';

const TERM_OF_TABLE: Readonly<Record<TableName, string>> = {
  cations: 'commonFragment',
  anions: 'commonFragment',
  losses: 'commonLoss',
  differences: 'commonDifference',
  adducts: 'adduct',
};

/** An adduct that the table lacks scores this much less than its rarest. */
const UNLISTED_PENALTY = 1;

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
  readonly networks: Readonly<Record<NetworkName, Float64Array>>;
  readonly mixture: ClassMixture | undefined;
  private readonly adducts: ReadonlyMap<string, number>;
  private readonly unlistedAdduct: number;

  constructor(readonly source: WholeModel) {
    const { tables, networks, classes } = source;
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
    const formulaTable = (name: TableName, keys = Object.keys(tables[name])): FormulaTable => {
      const table = new FormulaTable(keys, weights.length);
      appendTable(name, table.keys);
      return table;
    };

    for (const { name } of BLOCKS) append(name.split('.')[0], source.weights[name]);
    this.cations = formulaTable('cations');
    this.anions = formulaTable('anions');
    const onlyDifferences = Object.keys(tables.differences).filter((key) => tables.losses[key] === undefined);
    this.losses = formulaTable('losses', Object.keys(tables.losses).concat(onlyDifferences));
    this.differenceStart = appendTable('differences', this.losses.keys);
    const adducts = Object.keys(tables.adducts);
    const adductStart = appendTable('adducts', adducts);
    this.adducts = new Map(adducts.map((name, place) => [name, adductStart + place]));
    const rarest = weights.slice(adductStart).reduce((least, weight) => Math.min(least, weight), 0);
    this.unlistedAdduct = append(TERM_OF_TABLE.adducts, [rarest - UNLISTED_PENALTY]);
    this.weights = new Float64Array(weights);
    this.networks = {
      molecule: new Float64Array(networks.molecule),
      cation: new Float64Array(networks.cation),
      anion: new Float64Array(networks.anion),
    };
    this.mixture = classes.length > 0 ? new ClassMixture(classes) : undefined;
  }

  /** The place among the weights of how common an adduct is. */
  placeOfAdduct({ name }: Pick<Adduct, 'name'>): number {
    return this.adducts.get(name) ?? this.unlistedAdduct;
  }
}

/** Remembers what `make` derives from a model, for as long as the model lives. */
export function perModel<T>(make: (model: CompiledModel) => T): (model: CompiledModel) => T {
  const known = new WeakMap<CompiledModel, T>();
  return (model) => {
    if (!known.has(model)) known.set(model, make(model));
    return known.get(model) as T;
  };
}

let shipped: CompiledModel | undefined;
let lastChanged: { readonly text: string; readonly model: CompiledModel } | undefined;

const pinned = new WeakMap<object, CompiledModel>();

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
  const known = pinned.get(changes as object);
  if (known !== undefined) return known;
  const text = textOf(changes);
  if (lastChanged === undefined || lastChanged.text !== text) {
    lastChanged = { text: text ?? '', model: new CompiledModel(structuredClone(changedModel(changes))) };
  }
  return lastChanged.model;
}

/** For changes that nobody will touch again. Comparing a whole model's text takes longer than most compounds do. */
export function pinModel(changes: object | undefined): void {
  if (changes !== undefined) pinned.set(changes, compileModel(changes));
}
