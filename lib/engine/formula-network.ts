import { BR, C, CL, F, FIRST_UNITS, H, I, N, NETWORK_INPUTS, O, P, S, SECOND_UNITS } from './chemistry-kernels.js';

export const SECOND_START = (NETWORK_INPUTS + 1) * FIRST_UNITS;
export const LAST_START = SECOND_START + (FIRST_UNITS + 1) * SECOND_UNITS;

function describe(n: Uint8Array | Int32Array, unsaturation: number, x: Float64Array): void {
  const perCarbon = 1 / (n[C] + 1);
  x[0] = Math.sqrt(n[H]) * 0.5 - 2;
  x[1] = Math.sqrt(n[C]) - 4;
  for (let slot = N; slot <= I; slot++) {
    x[slot] = Math.sqrt(n[slot]);
    x[slot + 8] = n[slot] > 0 ? 1 : 0;
  }
  x[18] = n[H] * perCarbon * 2 - 2;
  x[19] = n[N] * perCarbon * 4;
  x[20] = n[O] * perCarbon * 3;
  x[21] = n[F] * perCarbon * 2;
  x[22] = (n[P] + n[S]) * perCarbon * 6;
  x[23] = (n[CL] + n[BR] + n[I]) * perCarbon * 6;
  x[24] = unsaturation * perCarbon * 2 - 2;
  x[25] = Math.sqrt(Math.max(unsaturation, 0)) - 3;
  x[26] = Math.min(Math.max(3 * n[P] - n[O] - n[S], 0), 4) * 0.5;
  x[27] = n[F] > 0 && n[F] % 3 === 0 ? 1 : 0;
  x[28] = n[O] * 0.2 - 1;
  x[29] = Math.min(n[N], 2) - 1;
}

/** Four units at a time, whose sums stay in registers. */
function layer(input: Float64Array, weights: Float64Array, start: number, sums: Float64Array): void {
  const units = sums.length;
  for (let unit = 0; unit < units; unit += 4) {
    let at = start + unit;
    let a = weights[at];
    let b = weights[at + 1];
    let c = weights[at + 2];
    let d = weights[at + 3];
    for (let index = 0; index < input.length; index++) {
      at += units;
      const value = input[index];
      a += value * weights[at];
      b += value * weights[at + 1];
      c += value * weights[at + 2];
      d += value * weights[at + 3];
    }
    sums[unit] = (a + Math.abs(a)) / 2;
    sums[unit + 1] = (b + Math.abs(b)) / 2;
    sums[unit + 2] = (c + Math.abs(c)) / 2;
    sums[unit + 3] = (d + Math.abs(d)) / 2;
  }
}

/**
 * A perceptron with two hidden layers that rates how much a formula looks like a real one. Each layer is stored as its
 * biases, then one row of weights per input. Sums run in the same order as in the native engine.
 */
export class Network {
  /** The activations of the last call, which training reads. */
  readonly inputs = new Float64Array(NETWORK_INPUTS);
  readonly first = new Float64Array(FIRST_UNITS);
  readonly second = new Float64Array(SECOND_UNITS);

  constructor(readonly weights: Float64Array) {}

  rate(counts: Uint8Array | Int32Array, unsaturation: number): number {
    describe(counts, unsaturation, this.inputs);
    layer(this.inputs, this.weights, 0, this.first);
    layer(this.first, this.weights, SECOND_START, this.second);
    let sum = 0;
    for (let unit = 0; unit < SECOND_UNITS; unit++) sum += this.second[unit] * this.weights[LAST_START + unit];
    return sum;
  }
}
