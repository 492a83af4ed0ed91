import type { Block } from '../model/layout.js';

/** Hears of each weight that goes into a score, and its factor. */
export type Trace = (index: number, factor: number) => void;

/** The largest weight of a block, which no point of its curve exceeds. */
export function largestIn(weights: Float64Array, { start, size }: Block): number {
  let largest = -Infinity;
  for (let at = start; at < start + size; at++) largest = Math.max(largest, weights[at]);
  return largest;
}

/** Adds up a score. Every term is written once, against this: searching reads the sum, explaining and fitting trace it. */
export class Tally {
  private sum = 0;
  private scale = 1;

  constructor(
    private readonly weights: Float64Array,
    private readonly trace?: Trace,
  ) {}

  /** Returns the sum, and starts a new one. */
  take(): number {
    const { sum } = this;
    this.sum = 0;
    return sum;
  }

  add(index: number, factor = 1): void {
    this.sum += this.weights[index] * factor * this.scale;
    if (this.trace !== undefined && factor !== 0) this.trace(index, factor * this.scale);
  }

  /** Multiplies all that `add` adds. */
  scaled(factor: number, add: () => void): void {
    const before = this.scale;
    this.scale *= factor;
    add();
    this.scale = before;
  }

  /** Adds the first weights of a list, each with its factor. */
  addAll(block: Block, factors: ArrayLike<number>): void {
    for (let place = 0; place < factors.length; place++) this.add(block.start + place, factors[place]);
  }

  /** Adds a curve's value at `x`. It is level beyond its ends. */
  curve(block: Block, x: number, factor = 1): void {
    const last = block.size - 1;
    const place = Math.min(Math.max(((x - block.from) / (block.to - block.from)) * last, 0), last);
    const knot = Math.min(place | 0, last - 1);
    this.add(block.start + knot, (knot + 1 - place) * factor);
    this.add(block.start + knot + 1, (place - knot) * factor);
  }
}
