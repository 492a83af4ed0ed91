import {
  CLASS_BLOCK,
  CLASS_ROWS,
  countRow,
  FIRST_BOUND_ROW,
  FIRST_CLASS_ROW,
  FIRST_RING_ROW,
  I,
  N,
  RING_ROWS,
  ringRow,
} from '../../engine/chemistry-kernels.js';

// The places in a class's list. An element has the log odds that it occurs, then its count's centre and scale.
export const [LOG_WEIGHT, MASS_CENTRE, MASS_SCALE] = [0, 1, 2];
export const elementPlace = (slot: number): number => 3 + 3 * (slot - N);
export const RINGS_PLACE = elementPlace(I + 1);
export const CLASS_SIZE = RINGS_PLACE + 2;

/** Nine such factors and a share still give a normal number. */
const LEAST_FACTOR = 1e-20;
const LEAST_SCALE = 0.01;

function logistic(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

/**
 * The prior of a molecule, given its mass: a mixture of classes such as "phospholipids near 800 Da". Within a class,
 * each element from N to I and the rings are independent, with logistic distributions. The mass then dictates C and H.
 */
export class ClassMixture {
  /** As the kernels read them: a column per class, and empty columns up to a multiple of eight. */
  readonly tables: Float64Array;
  readonly columns: number;

  constructor(readonly classes: readonly (readonly number[])[]) {
    this.columns = Math.ceil(classes.length / CLASS_BLOCK) * CLASS_BLOCK;
    this.tables = new Float64Array(CLASS_ROWS * this.columns).fill(LEAST_FACTOR);
    for (let column = 0; column < classes.length; column++) this.tabulate(column);
  }

  /** The share of each class among the molecules of this mass, each raised by its log factor. */
  sharesAt(mass: number, logFactors: readonly number[] = []): Float64Array {
    const { classes } = this;
    const shares = new Float64Array(this.columns);
    const logMass = Math.log(mass);
    let total = 0;
    for (let column = 0; column < classes.length; column++) {
      const numbers = classes[column];
      const scale = Math.max(numbers[MASS_SCALE], LEAST_SCALE);
      const distance = Math.min(Math.abs(logMass - numbers[MASS_CENTRE]) / scale, 40);
      const odds = Math.exp(-distance);
      shares[column] =
        (Math.exp(numbers[LOG_WEIGHT] + (column < logFactors.length ? logFactors[column] : 0)) * odds) /
        ((1 + odds) * (1 + odds) * scale);
      total += shares[column];
    }
    for (let column = 0; column < classes.length; column++) shares[column] /= total;
    return shares;
  }

  /** Multiplies the shares by each class's probability of the molecule that starts at `start`. Returns their sum. */
  weigh(shares: Float64Array, counts: Uint8Array, start: number, unsaturation: number): number {
    const { tables, columns } = this;
    let total = 0;
    for (let slot = N; slot <= I; slot++) {
      const row = countRow(slot, counts[start + slot]) * columns;
      for (let column = 0; column < columns; column++) shares[column] *= tables[row + column];
    }
    for (let column = 0, row = ringRow(unsaturation) * columns; column < columns; column++) {
      shares[column] *= tables[row + column];
      total += shares[column];
    }
    return total;
  }

  private tabulate(column: number): void {
    const { tables, columns } = this;
    const numbers = this.classes[column];
    let bound = this.spread(column, FIRST_RING_ROW, RING_ROWS, numbers[RINGS_PLACE], numbers[RINGS_PLACE + 1], 1);
    for (let slot = N; slot <= I; slot++) {
      tables[(FIRST_BOUND_ROW + slot) * columns + column] = bound;
      const at = elementPlace(slot);
      const first = FIRST_CLASS_ROW[slot];
      const absent = Math.max(logistic(-numbers[at]), LEAST_FACTOR);
      tables[first * columns + column] = absent;
      const rows = FIRST_CLASS_ROW[slot + 1] - first - 1;
      bound *= Math.max(absent, this.spread(column, first + 1, rows, numbers[at + 1] - 1, numbers[at + 2], 1 - absent));
    }
  }

  /** Spreads `total` over some rows; the first also takes all that lies below it. Returns the largest entry. */
  private spread(column: number, first: number, rows: number, centre: number, given: number, total: number): number {
    const scale = Math.max(given, LEAST_SCALE);
    const halfStep = Math.exp(0.5 / scale);
    let largest = LEAST_FACTOR;
    for (let count = 0; count < rows; count++) {
      const odds = Math.exp(Math.abs(count - centre) / scale);
      const between = (halfStep - 1 / halfStep) / (halfStep + 1 / halfStep + odds + 1 / odds);
      const factor = total * (count === 0 ? logistic((0.5 - centre) / scale) : between);
      if (factor < LEAST_FACTOR && count > centre) break;
      this.tables[(first + count) * this.columns + column] = Math.max(factor, LEAST_FACTOR);
      largest = Math.max(largest, factor);
    }
    return largest;
  }
}
