import { BLOCK_WEIGHTS, BLOCKS } from '../identify/model/all-terms.js';
import { CompiledModel } from '../identify/model/compiled.js';
import { TABLES, type TableName, type WholeModel } from '../identify/model/scoring-model.js';
import { Adam } from './adam.js';
import type { Census } from './census.js';

/** The precisions of Gaussian priors, which draw the weights back to their start. */
export interface Restraint {
  readonly blocks: number;
  /** On the steps between the knots of a curve. */
  readonly smoothness: number;
  readonly entries: number;
  /** With these a and b, a table's entry starts at a + b · ln(its count in the census), and they are fitted too. */
  readonly trends?: Readonly<Record<TableName, readonly [number, number]>>;
}

interface TableEntry {
  readonly table: TableName;
  readonly key: string;
  readonly index: number;
  /** Where the table's a and b lie among the deviations. */
  readonly trend: number;
  readonly logCount: number;
}

/** The model with a place in its tables for all that the census counts. */
function withEntries(model: WholeModel, census: Census): WholeModel {
  const rarest = Math.min(0, ...Object.values(model.tables.adducts));
  const extend = (table: TableName): Record<string, number> => ({
    ...Object.fromEntries([...census[table].keys()].map((key) => [key, table === 'adducts' ? rarest : 0])),
    ...model.tables[table],
  });
  return {
    ...model,
    tables: Object.fromEntries(TABLES.map((table) => [table, extend(table)])) as WholeModel['tables'],
  };
}

/** The model's weights as deviations from their start, which is what the optimiser moves. */
export class Parameters {
  readonly weights: Float64Array;
  /** By weight. The caller adds to it before each step. */
  readonly gradient: Float64Array;
  private readonly origin: CompiledModel;
  private readonly entries: TableEntry[];
  private readonly unused: number[];
  private readonly deviations: Float64Array;
  private readonly adam: Adam;

  constructor(
    start: WholeModel,
    census: Census,
    private readonly restraint: Restraint,
  ) {
    this.origin = new CompiledModel(withEntries(start, census));
    this.weights = this.origin.weights.slice();
    this.entries = TABLES.flatMap((table) =>
      this.placesOf(table).map(([key, index]) => ({
        table,
        key,
        index,
        trend: this.trendOf(table),
        logCount: Math.log(census[table].get(key) ?? 1),
      })),
    );
    // A loss that only one of the two tables lists has a weight in both, but the other stays 0.
    const isEntry = new Set(this.entries.map(({ index }) => index));
    this.unused = [...this.weights.keys()].filter((index) => index >= BLOCK_WEIGHTS && !isEntry.has(index));
    this.deviations = new Float64Array(this.weights.length + 2 * TABLES.length);
    this.adam = new Adam(this.deviations);
    this.gradient = this.adam.gradient;
    this.updateWeights();
  }

  /**
   * Turns the gradient by weight into that by deviation, and adds the restraint's. Returns the restraint's loss. `share`
   * is the part of the data that the gradient comes from.
   */
  addRestraint(share: number): number {
    const { gradient, deviations, restraint } = this;
    for (const { index, trend, logCount } of restraint.trends ? this.entries : []) {
      gradient[trend] += gradient[index];
      gradient[trend + 1] += gradient[index] * logCount;
    }
    let loss = 0;
    for (let at = 0; at < deviations.length; at++) {
      const pull = share * deviations[at] * (at < BLOCK_WEIGHTS ? restraint.blocks : restraint.entries);
      gradient[at] += pull;
      loss += (pull * deviations[at]) / 2;
    }
    for (const { offset, start, grid } of BLOCKS) {
      for (let at = offset + 1; grid && at < offset + start.length; at++) {
        const pull = share * restraint.smoothness * (deviations[at] - deviations[at - 1]);
        gradient[at] += pull;
        gradient[at - 1] -= pull;
        loss += (pull * (deviations[at] - deviations[at - 1])) / 2;
      }
    }
    return loss;
  }

  step(rate: number, share: number): void {
    const { gradient } = this;
    this.addRestraint(share);
    for (const { offset, start, fixedFrom = Infinity } of BLOCKS)
      gradient.fill(0, offset + fixedFrom, offset + start.length);
    for (const index of this.unused) gradient[index] = 0;
    // Like the other weights of losses, this shapes the trees more than the ranking.
    gradient.fill(0, this.trendOf('losses'), this.trendOf('losses') + 2);
    this.adam.step(rate);
    this.constrain();
    this.updateWeights();
  }

  /** With the same places for all weights as every other model from this object. */
  model(): WholeModel {
    const weights = Object.fromEntries(
      BLOCKS.map(({ name, offset, start }) => [name, [...this.weights.subarray(offset, offset + start.length)]]),
    );
    const tables = structuredClone(this.origin.source.tables) as Record<TableName, Record<string, number>>;
    for (const { table, key, index } of this.entries) tables[table][key] = this.weights[index];
    return { ...this.origin.source, weights, tables };
  }

  private trendOf(table: TableName): number {
    return this.weights.length + 2 * TABLES.indexOf(table);
  }

  private placesOf(table: TableName): [key: string, index: number][] {
    const { origin } = this;
    const listed = origin.source.tables[table];
    if (table === 'adducts') return Object.keys(listed).map((name) => [name, origin.placeOfAdduct({ name })]);
    const { keys, offset } =
      table === 'differences' ? { keys: origin.losses.keys, offset: origin.differenceOffset } : origin[table];
    return keys.map((key, place): [string, number] => [key, offset + place]).filter(([key]) => key in listed);
  }

  /** Keeps the limits that the terms declare. */
  private constrain(): void {
    const { deviations } = this;
    const origin = this.origin.weights;
    for (const { offset, start, direction, isPenalty, largest = Infinity } of BLOCKS) {
      const valueAt = (at: number): number => (direction === 'rising' ? -1 : 1) * (origin[at] + deviations[at]);
      // Neighbours that run the wrong way are pooled to their mean, which is the nearest curve that does not.
      for (let end = offset + 1; direction && end < offset + start.length; end++) {
        let [first, sum] = [end, valueAt(end)];
        while (first > offset && valueAt(first - 1) < sum / (end - first + 1)) sum += valueAt(--first);
        const mean = ((direction === 'rising' ? -1 : 1) * sum) / (end - first + 1);
        for (let at = first; at <= end && first < end; at++) deviations[at] = mean - origin[at];
      }
      for (let at = offset; at < offset + start.length; at++) {
        const most = isPenalty ? Math.max(origin[at], 0) : largest;
        deviations[at] = Math.min(Math.max(deviations[at], -largest - origin[at]), most - origin[at]);
      }
    }
  }

  private updateWeights(): void {
    const { weights, deviations } = this;
    const { trends } = this.restraint;
    for (let at = 0; at < weights.length; at++) weights[at] = this.origin.weights[at] + deviations[at];
    if (trends === undefined) return;
    for (const { table, index, trend, logCount } of this.entries) {
      const [level, slope] = trends[table];
      weights[index] += level + deviations[trend] + (slope + deviations[trend + 1]) * logCount;
    }
  }
}
