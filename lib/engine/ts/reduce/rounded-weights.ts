import type { TsInstance } from '../graph/instance.js';
import type { Cells } from './table.js';

/** Weights raised to a grid on which all arithmetic is exact. native/reduce/rounded_weights.hpp has the argument. */
export interface RoundedWeights {
  readonly weight: Float64Array;
  /** No tree weighs this much. */
  readonly ceiling: number;
  /** A tree that beats another by more than this in rounded weights is heavier in true weights. */
  readonly margin: number;
}

const LEAST_SCALE = 2 ** -500;

function powerOfTwoAbove(value: number): number {
  let power = 1;
  while (power > value) power /= 2;
  while (power <= value) power *= 2;
  return power;
}

export function roundWeights({ weight, colorCount }: TsInstance, cells: Cells): RoundedWeights {
  let heaviest = LEAST_SCALE;
  for (let edge = 0; edge < weight.length; edge++) {
    if (weight[edge] > heaviest) heaviest = weight[edge];
  }
  const ceiling = powerOfTwoAbove(colorCount * heaviest);
  const step = ceiling / 2 ** 49;
  const stepsPerUnit = 1 / step;
  const least = -2 * ceiling;
  const rounded = cells.take(weight.length);
  for (let edge = 0; edge < weight.length; edge++) {
    const clamped = Math.max(weight[edge], least);
    const raised = Math.ceil(clamped * stepsPerUnit) * step;
    rounded[edge] = raised < clamped ? step : raised; // The product of a tiny weight can underflow to 0.
  }
  return { weight: rounded, ceiling, margin: colorCount * step };
}
