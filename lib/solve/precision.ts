/** How far below the next whole number a cutoff stays, where all weights are whole. */
const WHOLE_MARGIN = 2 ** -10;

/** The size of the weights, from a sample: it only chooses among tolerances that all keep the promise. */
function scaleOf(weights: Float64Array): number {
  let largest = 0;
  for (let edge = 0; edge < weights.length; edge += 1 + (weights.length >> 8)) {
    largest = Math.max(largest, Math.abs(weights[edge]));
  }
  return largest;
}

function areWhole(weights: Float64Array): boolean {
  for (let edge = 0; edge < weights.length; edge++) if (!Number.isInteger(weights[edge])) return false;
  return true;
}

/** Whether `bound` is as close to `weight` as the status `optimal` promises. */
export function isProven(weight: number, bound: number): boolean {
  return bound <= weight + Math.max(1e-6, 1e-9 * Math.abs(weight));
}

/** Which differences between the trees of a graph matter. Where all weights are whole numbers, so is every tree's. */
export class Precision {
  private readonly scale: number;
  private readonly isWhole: boolean;

  constructor(weights: Float64Array) {
    this.scale = scaleOf(weights);
    this.isWhole = areWhole(weights);
  }

  /**
   * Beside a tree of this weight, only those heavier than the result are of interest; it is at least `least`, and rises
   * with the weight. It ignores half of what `optimal` promises, and less where the graph's weights are tiny, so that
   * those are solved as exactly as ordinary ones.
   */
  cutoff(weight: number, gap: number, least: number): number {
    const size = Math.abs(weight);
    const tolerance = Math.max(Math.min(5e-7, 1e-8 * Math.max(size, this.scale)), 5e-10 * size);
    const ignored = Math.max(tolerance, (weight < 0 ? Math.min(gap, 1) : gap) * size);
    const cutoff = Math.max(weight + ignored, least);
    const belowNextWhole = Math.floor(cutoff) + (1 - WHOLE_MARGIN);
    return this.isWhole && Math.floor(belowNextWhole) <= cutoff ? Math.max(cutoff, belowNextWhole) : cutoff;
  }

  /** A bound on the same trees. */
  rounded(bound: number): number {
    return this.isWhole ? Math.floor(bound) : bound;
  }
}

/** A cutoff that keeps every tree of this weight. */
export function justBelow(weight: number): number {
  const finite = Math.min(weight, Number.MAX_VALUE);
  return finite - Math.max(1e-12 * Math.abs(finite), Number.MIN_VALUE);
}
