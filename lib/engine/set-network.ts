/**
 * A network that judges a set of rows as a whole. Its inputs are those of the whole, and then each row's, of which the
 * first is the row's share. All units are rectified.
 *
 *     first  = bias + whole · A + row · B      per row
 *     second = bias + first · C                per row
 *     last   = bias + whole · D + (Σ share · second) · E
 *     output = last · F
 *
 * The weights lie in that order, and each matrix has one row per input.
 */
export interface SetShape {
  readonly wholeInputs: number;
  readonly rowInputs: number;
  /** These are multiples of UNIT_BLOCK. */
  readonly firstUnits: number;
  readonly secondUnits: number;
  readonly lastUnits: number;
}

export const UNIT_BLOCK = 16;
export const MOST_UNITS = 256;

type Part =
  | 'wholeToFirst'
  | 'rowToFirst'
  | 'secondBias'
  | 'firstToSecond'
  | 'lastBias'
  | 'wholeToLast'
  | 'secondToLast'
  | 'output';

/** Where each part of the weights starts, and where they end. */
export function placesOf({
  wholeInputs,
  rowInputs,
  firstUnits,
  secondUnits,
  lastUnits,
}: SetShape): Record<Part | 'end', number> {
  let place = 0;
  const after = (count: number): number => {
    place += count;
    return place;
  };
  return {
    wholeToFirst: after(firstUnits),
    rowToFirst: after(wholeInputs * firstUnits),
    secondBias: after(rowInputs * firstUnits),
    firstToSecond: after(secondUnits),
    lastBias: after(firstUnits * secondUnits),
    wholeToLast: after(lastUnits),
    secondToLast: after(wholeInputs * lastUnits),
    output: after(secondUnits * lastUnits),
    end: after(lastUnits),
  };
}

export interface SetKernels {
  /** The mean output of the networks whose weights lie side by side. Only `rows` rows of the inputs count. */
  judgeSet(shape: SetShape, weights: Float64Array, inputs: Float64Array, rows: number): number;
  /** Adds `slope` times the gradient of one network's output. */
  addSetGradient(
    shape: SetShape,
    weights: Float64Array,
    inputs: Float64Array,
    rows: number,
    slope: number,
    gradient: Float64Array,
  ): void;
}
