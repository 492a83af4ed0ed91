import type { ArrayInstance } from '../../array-instance.js';

const LEAST_SCALE = 2 ** -500;

function treeBoundOf({ weight, colorCount }: ArrayInstance): number {
  let heaviest = LEAST_SCALE;
  for (let edge = 0; edge < weight.length; edge++) {
    if (weight[edge] > heaviest) heaviest = weight[edge];
  }
  let power = 1;
  while (power > colorCount * heaviest) power /= 2;
  while (power <= colorCount * heaviest) power *= 2;
  return power;
}

/**
 * Bounds and rules compute with weights that are rounded up to this grid, on which their arithmetic is exact.
 * native/reduce/grid.hpp has the argument.
 */
export class Grid {
  /** No tree weighs this much. */
  readonly treeBound: number;
  /** A tree that beats another by more than this in rounded weights is heavier in true weights. */
  readonly margin: number;
  private readonly step: number;

  constructor(graph: ArrayInstance) {
    this.treeBound = treeBoundOf(graph);
    this.step = this.treeBound / 2 ** 49;
    this.margin = graph.colorCount * this.step;
  }

  raise(weight: number): number {
    const shift = this.step * (1.5 * 2 ** 52); // Doubles near it are one step apart.
    const clamped = Math.max(weight, -2 * this.treeBound);
    const nearest = clamped + shift - shift;
    return nearest + Number(nearest < clamped) * this.step;
  }

  raiseAll(weights: Float64Array, raised: Float64Array): Float64Array {
    for (let edge = 0; edge < weights.length; edge++) raised[edge] = this.raise(weights[edge]);
    return raised;
  }
}
