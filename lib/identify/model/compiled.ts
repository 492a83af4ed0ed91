import type { Adduct } from '../../chemistry/adduct.js';
import { BLOCK_WEIGHTS, BLOCKS } from './all-terms.js';
import { ClassHints } from './class-hints.js';
import { ClassMixture } from './class-mixture.js';
import { type ContextNetwork, compileContext } from './context-network.js';
import { FormulaTable } from './formula-table.js';
import type { NetworkName, TableName, WholeModel } from './scoring-model.js';

/** An adduct that the table lacks scores this much less than its rarest. */
const UNLISTED_PENALTY = 1;

/** A model in the form that scoring reads: every score is a sum of multiples of entries of `weights`. */
export class CompiledModel {
  readonly weights: Float64Array;
  readonly largestWeight: number;
  readonly cations: FormulaTable;
  readonly anions: FormulaTable;
  /** The keys of both tables of losses. */
  readonly losses: FormulaTable;
  readonly differenceOffset: number;
  readonly networks: Readonly<Record<NetworkName, Float64Array>>;
  readonly mixture: ClassMixture | undefined;
  readonly hints: ClassHints | undefined;
  readonly context: ContextNetwork | undefined;
  private readonly adducts: ReadonlyMap<string, number>;
  private readonly unlistedAdduct: number;

  constructor(readonly source: WholeModel) {
    const { tables, networks, classes } = source;
    const weights = new Array<number>(BLOCK_WEIGHTS).fill(0);
    for (const { name, offset, start } of BLOCKS) weights.splice(offset, start.length, ...source.weights[name]);
    const appendTable = (name: TableName, keys: readonly string[]): number => {
      for (const key of keys) weights.push(tables[name][key] ?? 0);
      return weights.length - keys.length;
    };
    const formulaTable = (name: TableName, keys = Object.keys(tables[name])): FormulaTable => {
      const table = new FormulaTable(keys, weights.length);
      appendTable(name, table.keys);
      return table;
    };

    this.cations = formulaTable('cations');
    this.anions = formulaTable('anions');
    const onlyDifferences = Object.keys(tables.differences).filter((key) => tables.losses[key] === undefined);
    this.losses = formulaTable('losses', Object.keys(tables.losses).concat(onlyDifferences));
    this.differenceOffset = appendTable('differences', this.losses.keys);
    const adducts = Object.keys(tables.adducts);
    const adductOffset = appendTable('adducts', adducts);
    this.adducts = new Map(adducts.map((name, place) => [name, adductOffset + place]));
    const rarest = weights.slice(adductOffset).reduce((least, weight) => Math.min(least, weight), 0);
    this.unlistedAdduct = weights.push(rarest - UNLISTED_PENALTY) - 1;
    this.weights = new Float64Array(weights);
    this.largestWeight = weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
    this.networks = {
      molecule: new Float64Array(networks.molecule),
      cation: new Float64Array(networks.cation),
      anion: new Float64Array(networks.anion),
    };
    this.mixture = classes.length > 0 ? new ClassMixture(classes) : undefined;
    this.hints = source.hints.classes.length > 0 ? new ClassHints(source.hints) : undefined;
    this.context = compileContext(source.context);
  }

  fragments(charge: number): FormulaTable {
    return charge > 0 ? this.cations : this.anions;
  }

  /** The place among the weights of how common an adduct is. */
  placeOfAdduct({ name, scoredAs = name }: Pick<Adduct, 'name' | 'scoredAs'>): number {
    return this.adducts.get(scoredAs) ?? this.unlistedAdduct;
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
