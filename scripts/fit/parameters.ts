import { CompiledModel } from '../../lib/identify/model/compiled.js';
import { BLOCK_WEIGHTS, BLOCKS, type Block, LOSS } from '../../lib/identify/model/layout.js';
import { type ScoringModel, TABLES, type TableName } from '../../lib/identify/model/model.js';
import { Adam } from './adam.js';
import type { Census } from './census.js';

/** The precisions of the Gaussian priors: on a weight's distance from its start, and on kinks in a curve's. */
const BLOCK_PRECISION = 2;
const SMOOTHNESS = 6;
const ENTRY_PRECISION = 1;

/** A table's entry is a + b · ln(compounds that show it), plus a deviation of its own. These are a and b at the start. */
const TREND_START: Readonly<Record<TableName, readonly [number, number]>> = {
  cations: [0, 0.2],
  anions: [0, 0.2],
  losses: [0.2, 0.2],
  differences: [0.3, 0.05],
  adducts: [-7, 1],
};

/**
 * These weights, and the trend of the table of losses, stay as they start. They shape the trees more than the ranking,
 * which would not care if trees stopped making chemical sense. Being level for all likely losses, they also keep the
 * search's bounds tight.
 */
const KEPT: readonly Block[] = [LOSS.size, LOSS.elements, LOSS.radical, ...LOSS.traits];

interface TableEntry {
  readonly table: TableName;
  readonly key: string;
  readonly index: number;
  /** Where the table's a and b lie among the deviations. */
  readonly trend: number;
  readonly logCount: number;
}

function isErrorCurve({ name }: Block): boolean {
  return /massError|calibration/i.test(name);
}

/** The model's weights as deviations from their start, which is what the optimiser moves. */
export class Parameters {
  readonly weights: Float64Array;
  /** By weight. The caller adds to it before each step. */
  readonly gradient: Float64Array;
  private readonly origin: CompiledModel;
  private readonly entries: TableEntry[];
  private readonly deviations: Float64Array;
  private readonly adam: Adam;

  constructor(start: ScoringModel, { counts }: Census) {
    const zeros = (table: TableName): Record<string, number> =>
      Object.fromEntries([...counts[table].keys()].map((key) => [key, 0]));
    const tables = Object.fromEntries(TABLES.map((table) => [table, zeros(table)])) as ScoringModel['tables'];
    this.origin = new CompiledModel({ ...start, tables });
    this.weights = this.origin.weights.slice();
    this.entries = TABLES.flatMap((table) =>
      [...counts[table]].map(([key, count]) => ({
        table,
        key,
        index: this.indexOf(table, key),
        trend: this.trendOf(table),
        logCount: Math.log(count),
      })),
    );
    this.deviations = new Float64Array(this.weights.length + 2 * TABLES.length);
    this.adam = new Adam(this.deviations);
    this.gradient = this.adam.gradient;
    this.updateWeights();
  }

  /** `share` is the part of the data that the gradient comes from. */
  step(rate: number, share: number): void {
    const { gradient, deviations } = this;
    for (const { index, trend, logCount } of this.entries) {
      gradient[trend] += gradient[index];
      gradient[trend + 1] += gradient[index] * logCount;
    }
    for (let at = 0; at < deviations.length; at++) {
      gradient[at] += share * deviations[at] * (at < BLOCK_WEIGHTS ? BLOCK_PRECISION : ENTRY_PRECISION);
    }
    for (const { start, size, from, to } of BLOCKS) {
      for (let at = start + 1; from < to && at < start + size; at++) {
        const pull = share * SMOOTHNESS * (deviations[at] - deviations[at - 1]);
        gradient[at] += pull;
        gradient[at - 1] -= pull;
      }
    }
    for (const { start, size } of KEPT) gradient.fill(0, start, start + size);
    gradient.fill(0, this.trendOf('losses'), this.trendOf('losses') + 2);
    this.adam.step(rate);
    this.constrain();
    this.updateWeights();
  }

  /** With the same places for all weights as every other model from this object. */
  model(): ScoringModel {
    const weights = Object.fromEntries(
      BLOCKS.map(({ name, start, size }) => [name, [...this.weights.subarray(start, start + size)]]),
    );
    const tables = structuredClone(this.origin.source.tables) as Record<TableName, Record<string, number>>;
    for (const { table, key, index } of this.entries) tables[table][key] = this.weights[index];
    return { ...this.origin.source, weights, tables };
  }

  private trendOf(table: TableName): number {
    return this.weights.length + 2 * TABLES.indexOf(table);
  }

  private indexOf(table: TableName, key: string): number {
    const { origin } = this;
    if (table === 'adducts') return origin.adducts.get(key) as number;
    if (table === 'differences') return origin.differenceStart + origin.losses.keys.indexOf(key);
    return origin[table].start + origin[table].keys.indexOf(key);
  }

  /** A larger mass error never scores more. */
  private constrain(): void {
    const { deviations } = this;
    const start = this.origin.weights;
    for (const block of BLOCKS.filter(isErrorCurve)) {
      for (let at = block.start + 1; at < block.start + block.size; at++) {
        const rise = Math.max(0, start[at] + deviations[at] - start[at - 1] - deviations[at - 1]);
        deviations[at] -= rise / 2;
        deviations[at - 1] += rise / 2;
      }
    }
  }

  private updateWeights(): void {
    const { weights, deviations } = this;
    for (let at = 0; at < weights.length; at++) weights[at] = this.origin.weights[at] + deviations[at];
    for (const { table, index, trend, logCount } of this.entries) {
      const [level, slope] = TREND_START[table];
      weights[index] += level + deviations[trend] + (slope + deviations[trend + 1]) * logCount;
    }
  }
}
