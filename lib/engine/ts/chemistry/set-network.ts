// The twin of native/chemistry/set_network.cpp.
import { placesOf, type SetShape } from '../../set-network.js';

/** sums += a · b, where a's entry (row, at) lies at row · rowStep + at · innerStep. Four sums stay in registers. */
function addProduct(
  a: Float64Array,
  rowStep: number,
  innerStep: number,
  b: Float64Array,
  sums: Float64Array,
  rows: number,
  inner: number,
  columns: number,
): void {
  for (let row = 0; row < rows; row++) {
    for (let column = 0, out = row * columns; column < columns; column += 4, out += 4) {
      let s0 = sums[out];
      let s1 = sums[out + 1];
      let s2 = sums[out + 2];
      let s3 = sums[out + 3];
      for (let at = 0, from = row * rowStep, factor = column; at < inner; at++, from += innerStep, factor += columns) {
        const value = a[from];
        s0 += value * b[factor];
        s1 += value * b[factor + 1];
        s2 += value * b[factor + 2];
        s3 += value * b[factor + 3];
      }
      sums[out] = s0;
      sums[out + 1] = s1;
      sums[out + 2] = s2;
      sums[out + 3] = s3;
    }
  }
}

const ONE = Float64Array.of(1);

function addSums(values: Float64Array, rows: number, columns: number, sums: Float64Array): void {
  addProduct(ONE, 0, 0, values, sums, 1, rows, columns);
}

function repeat(values: Float64Array, start: number, count: number, into: Float64Array): void {
  for (let row = 0; row < into.length; row += count)
    for (let at = 0; at < count; at++) into[row + at] = values[start + at];
}

function rectify(values: Float64Array): void {
  for (let at = 0; at < values.length; at++) values[at] = (values[at] + Math.abs(values[at])) / 2;
}

/** The slopes of a layer's inputs, from those of its units. */
function passBack(
  slopes: Float64Array,
  rows: number,
  weights: Float64Array,
  inputs: number,
  units: number,
): Float64Array {
  const transposed = new Float64Array(inputs * units).map(
    (_, at) => weights[(at % inputs) * units + Math.floor(at / inputs)],
  );
  const result = new Float64Array(rows * inputs);
  addProduct(slopes, units, 1, transposed, result, rows, units, inputs);
  return result;
}

class Pass {
  readonly at: ReturnType<typeof placesOf>;
  private readonly rowInputs: Float64Array;
  private readonly common: Float64Array;
  private readonly first: Float64Array;
  private readonly second: Float64Array;
  private readonly pooled: Float64Array;
  private readonly last: Float64Array;

  constructor(
    private readonly shape: SetShape,
    private readonly whole: Float64Array,
    private readonly rows: number,
  ) {
    this.at = placesOf(shape);
    this.rowInputs = whole.subarray(shape.wholeInputs);
    this.common = new Float64Array(shape.firstUnits);
    this.first = new Float64Array(rows * shape.firstUnits);
    this.second = new Float64Array(rows * shape.secondUnits);
    this.pooled = new Float64Array(shape.secondUnits);
    this.last = new Float64Array(shape.lastUnits);
  }

  forward(weights: Float64Array): number {
    const { at, whole, rows, common, first, second, pooled, last } = this;
    const { wholeInputs, rowInputs, firstUnits, secondUnits, lastUnits } = this.shape;
    repeat(weights, 0, firstUnits, common);
    addProduct(whole, 0, 1, weights.subarray(at.wholeToFirst), common, 1, wholeInputs, firstUnits);
    repeat(common, 0, firstUnits, first);
    addProduct(this.rowInputs, rowInputs, 1, weights.subarray(at.rowToFirst), first, rows, rowInputs, firstUnits);
    rectify(first);
    repeat(weights, at.secondBias, secondUnits, second);
    addProduct(first, firstUnits, 1, weights.subarray(at.firstToSecond), second, rows, firstUnits, secondUnits);
    rectify(second);
    addProduct(this.rowInputs, 0, rowInputs, second, pooled.fill(0), 1, rows, secondUnits);
    repeat(weights, at.lastBias, lastUnits, last);
    addProduct(whole, 0, 1, weights.subarray(at.wholeToLast), last, 1, wholeInputs, lastUnits);
    addProduct(pooled, 0, 1, weights.subarray(at.secondToLast), last, 1, secondUnits, lastUnits);
    rectify(last);
    return last.reduce((output, value, unit) => output + value * weights[at.output + unit], 0);
  }

  backward(weights: Float64Array, slope: number, gradient: Float64Array): void {
    const { at, whole, rows, common, first, second, pooled, last } = this;
    const { wholeInputs, rowInputs, firstUnits, secondUnits, lastUnits } = this.shape;
    for (let unit = 0; unit < lastUnits; unit++) {
      gradient[at.output + unit] += slope * last[unit];
      last[unit] = last[unit] > 0 ? slope * weights[at.output + unit] : 0;
    }
    addSums(last, 1, lastUnits, gradient.subarray(at.lastBias));
    addProduct(whole, 1, 0, last, gradient.subarray(at.wholeToLast), wholeInputs, 1, lastUnits);
    addProduct(pooled, 1, 0, last, gradient.subarray(at.secondToLast), secondUnits, 1, lastUnits);
    const ofPooled = passBack(last, 1, weights.subarray(at.secondToLast), secondUnits, lastUnits);
    for (let unit = 0; unit < second.length; unit++) {
      const share = this.rowInputs[Math.floor(unit / secondUnits) * rowInputs];
      second[unit] = second[unit] > 0 ? share * ofPooled[unit % secondUnits] : 0;
    }
    addSums(second, rows, secondUnits, gradient.subarray(at.secondBias));
    addProduct(first, 1, firstUnits, second, gradient.subarray(at.firstToSecond), firstUnits, rows, secondUnits);
    const ofFirst = passBack(second, rows, weights.subarray(at.firstToSecond), firstUnits, secondUnits);
    for (let unit = 0; unit < first.length; unit++) first[unit] = first[unit] > 0 ? ofFirst[unit] : 0;
    addProduct(this.rowInputs, 1, rowInputs, first, gradient.subarray(at.rowToFirst), rowInputs, rows, firstUnits);
    addSums(first, rows, firstUnits, common.fill(0));
    addSums(common, 1, firstUnits, gradient);
    addProduct(whole, 1, 0, common, gradient.subarray(at.wholeToFirst), wholeInputs, 1, firstUnits);
  }
}

export function judgeSet(shape: SetShape, weights: Float64Array, inputs: Float64Array, rows: number): number {
  const pass = new Pass(shape, inputs, rows);
  let sum = 0;
  for (let start = 0; start < weights.length; start += pass.at.end) sum += pass.forward(weights.subarray(start));
  return sum / (weights.length / pass.at.end);
}

export function addSetGradient(
  shape: SetShape,
  weights: Float64Array,
  inputs: Float64Array,
  rows: number,
  slope: number,
  gradient: Float64Array,
): void {
  const pass = new Pass(shape, inputs, rows);
  pass.forward(weights);
  pass.backward(weights, slope, gradient);
}
