// The twin of native/dual/prices.hpp and tail_row.hpp, which explain the layout.
import { MOST_DUAL_ENTRIES } from '../../dual.js';

export const GROUP = 4;
export const SHORT_ROW = 8;
export const TURNS = 16;
const GATE = 0.08;

export function padded(size: number): number {
  return (size + GROUP - 1) & -GROUP;
}

/** Adds up four partial sums in the order of the native engine, and clears them. */
export function takeSum(lane: Float64Array): number {
  const sum = lane[0] + lane[2] + (lane[1] + lane[3]);
  lane[0] = lane[1] = lane[2] = lane[3] = 0;
  return sum;
}

/** `values`, or a longer copy if it has fewer than `size`. */
export function withRoom<T extends Int32Array | Float64Array>(values: T, size: number): T {
  if (size <= values.length) return values;
  const longer = new (values.constructor as new (length: number) => T)(size + (size >> 1));
  longer.set(values);
  return longer;
}

export function leastStep(rowStep: number, rowSize: number, colorCount: number): number {
  return (rowStep * 3) / (3 + Math.min(colorCount >> 6, 8) + rowSize);
}

/** Its first group is blank, and entry 0 stands for all those that are not stored. */
export class Prices {
  readonly rowBegin: Int32Array;
  readonly rowSize: Int32Array;
  readonly rowCapacity: Int32Array;
  rowStep: Float64Array = new Float64Array(0);
  size = GROUP;
  color = new Int32Array(GROUP);
  anchor = new Float64Array(GROUP);
  trial = new Float64Array(GROUP);
  step = new Float64Array(GROUP);

  constructor(vertexCount: number) {
    this.rowBegin = new Int32Array(vertexCount);
    this.rowSize = new Int32Array(vertexCount);
    this.rowCapacity = new Int32Array(vertexCount);
  }

  /** Adds blank entries, and returns the first. */
  extend(count: number): number {
    this.size += count;
    this.color = withRoom(this.color, this.size);
    this.anchor = withRoom(this.anchor, this.size);
    this.trial = withRoom(this.trial, this.size);
    this.step = withRoom(this.step, this.size);
    return this.size - count;
  }
}

/** Finds the entries of one row by their colour. */
export class RowIndex {
  readonly entry: Int32Array;
  vertex = 0;
  private readonly gate: number;

  constructor(
    private readonly prices: Prices,
    colorCount: number,
    step: number,
  ) {
    this.gate = GATE * step;
    this.entry = new Int32Array(colorCount);
    prices.step[0] = 0;
  }

  turnTo(vertex: number): void {
    if (vertex === this.vertex) return;
    const { color, rowBegin, rowSize, rowStep, step } = this.prices;
    for (let entry = rowBegin[this.vertex], end = entry + rowSize[this.vertex]; entry < end; entry++) {
      this.entry[color[entry]] = 0;
    }
    this.vertex = vertex;
    for (let entry = rowBegin[vertex], end = entry + rowSize[vertex]; entry < end; entry++) {
      this.entry[color[entry]] = entry;
    }
    step[0] = vertex === 0 ? 0 : leastStep(rowStep[vertex], rowSize[vertex], this.entry.length);
  }

  /** Adds to the trial value of a colour, which gets an entry if it has none and there is room. The pool may move. */
  add(color: number, excess: number): void {
    if (this.vertex === 0 || excess === 0 || (this.entry[color] === 0 && !this.append(color))) return;
    this.prices.trial[this.entry[color]] += this.prices.step[this.entry[color]] * excess;
  }

  /** The same for the colour of a head's entry, which gets one here only if its price passes the gate or it is its turn. */
  addFlow(headEntry: number, excess: number, turn: number): void {
    const { color, anchor, rowSize } = this.prices;
    const isOpen = rowSize[this.vertex] <= SHORT_ROW || anchor[headEntry] > this.gate;
    const mayEnter = excess > 0 && (isOpen || color[headEntry] % TURNS === turn);
    if (mayEnter || this.entry[color[headEntry]] !== 0) this.add(color[headEntry], excess);
  }

  private append(color: number): boolean {
    const { prices, vertex } = this;
    const size = prices.rowSize[vertex];
    if (size === prices.rowCapacity[vertex]) {
      const capacity = padded(size + (size >> 1) + GROUP);
      if (prices.size - GROUP + capacity > MOST_DUAL_ENTRIES) return false;
      const [old, begin] = [prices.rowBegin[vertex], prices.extend(capacity)];
      for (let place = 0; place < size; place++) {
        prices.color[begin + place] = prices.color[old + place];
        prices.anchor[begin + place] = prices.anchor[old + place];
        prices.trial[begin + place] = prices.trial[old + place];
        prices.step[begin + place] = prices.step[old + place];
        this.entry[prices.color[begin + place]] = begin + place;
      }
      prices.rowBegin[vertex] = begin;
      prices.rowCapacity[vertex] = capacity;
    }
    const entry = prices.rowBegin[vertex] + prices.rowSize[vertex]++;
    this.entry[color] = entry;
    prices.color[entry] = color;
    prices.step[entry] = prices.step[0];
    return true;
  }
}
