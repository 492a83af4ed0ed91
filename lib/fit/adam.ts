const MOMENTUM = 0.9;
const SQUARE_MOMENTUM = 0.995;

/** Kingma and Ba's optimiser. The caller adds to `gradient`; a step uses and clears it. */
export class Adam {
  readonly gradient: Float64Array;
  private readonly mean: Float64Array;
  private readonly square: Float64Array;
  private steps = 0;

  constructor(private readonly values: Float64Array) {
    this.gradient = new Float64Array(values.length);
    this.mean = new Float64Array(values.length);
    this.square = new Float64Array(values.length);
  }

  /** `decay` is the precision of a Gaussian prior around 0. */
  step(rate: number, decay = 0): void {
    const { values, gradient, mean, square } = this;
    this.steps++;
    const corrected = (rate * Math.sqrt(1 - SQUARE_MOMENTUM ** this.steps)) / (1 - MOMENTUM ** this.steps);
    for (let at = 0; at < values.length; at++) {
      gradient[at] += decay * values[at];
      mean[at] += (1 - MOMENTUM) * (gradient[at] - mean[at]);
      square[at] += (1 - SQUARE_MOMENTUM) * (gradient[at] * gradient[at] - square[at]);
      values[at] -= (corrected * mean[at]) / (Math.sqrt(square[at]) + 1e-4);
    }
    gradient.fill(0);
  }
}

export function softmax(scores: readonly number[]): number[] {
  const best = Math.max(...scores);
  const odds = scores.map((score) => Math.exp(score - best));
  const total = odds.reduce((sum, value) => sum + value, 0);
  return odds.map((value) => value / total);
}
