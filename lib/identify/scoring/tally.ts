import type { Curve } from './weights.js';

/** Hears of each weight that goes into a score, and its factor. */
export type Trace = (index: number, factor: number) => void;

/** Adds up a score. Every rule is written once, against this: searching reads the sum, fitting traces it. */
export class Tally {
  private sum = 0;
  private isBlank = true;

  constructor(
    private readonly weights: Float64Array,
    private readonly trace?: Trace,
  ) {}

  /** Returns the sum, and starts a new one. */
  take(): number {
    const { sum } = this;
    this.sum = 0;
    this.isBlank = true;
    return sum;
  }

  /** Moves `factor` times the sum to one of the terms of a result, if any rule has applied. */
  moveTo(terms: Record<string, number>, name: string, factor: number): void {
    if (!this.isBlank) terms[name] = (terms[name] ?? 0) + factor * this.take();
  }

  add(index: number, factor = 1): void {
    this.sum += this.weights[index] * factor;
    this.isBlank = false;
    if (this.trace !== undefined && factor !== 0) this.trace(index, factor);
  }

  /** Adds a value that rests on no weight, and so is not fitted. */
  addFixed(value: number): void {
    this.sum += value;
    this.isBlank = false;
  }

  /** Adds a curve's value at `x`. */
  curve({ offset, grid: { knots, from, to } }: Curve, x: number, factor = 1): void {
    const last = knots - 1;
    const place = Math.min(Math.max(((x - from) / (to - from)) * last, 0), last);
    const knot = Math.min(place | 0, last - 1);
    this.add(offset + knot, (knot + 1 - place) * factor);
    this.add(offset + knot + 1, (place - knot) * factor);
  }
}
