import { findCycle } from '../../../graph/find-cycle.js';
import { LARGEST_WEIGHT } from '../../../graph/limits.js';
import { type GraphRows, isBlank, isLineEnd, rowStart } from '../../parse.js';
import { byteAt, type Cursor, digitAt, readDecimal } from './decimal.js';

const NONE = -1;

class Scanner implements Cursor {
  at = 0;

  constructor(readonly text: Buffer) {}

  startRow(): number {
    this.at = rowStart(this.text, this.at);
    return this.at;
  }

  /** An integer below `count`, or NONE. */
  index(count: number): number {
    const { text, at: start } = this;
    let at = start;
    let value = 0;
    for (let digit = digitAt(text, at); digit < 10 && value < count; digit = digitAt(text, ++at)) {
      value = 10 * value + digit;
    }
    this.at = at;
    return at > start && value < count ? value : NONE;
  }

  skipBlanks(): boolean {
    const start = this.at;
    while (isBlank(byteAt(this.text, this.at))) this.at++;
    return this.at > start;
  }

  endsRow(): boolean {
    this.skipBlanks();
    return isLineEnd(byteAt(this.text, this.at));
  }
}

type Rows = Pick<GraphRows, 'colors' | 'from' | 'to' | 'weights'>;

function readVertex(scanner: Scanner, colorCount: number, colors: Int32Array): boolean {
  const vertex = scanner.index(colors.length);
  if (vertex === NONE || colors[vertex] !== NONE || !scanner.skipBlanks()) return false;
  const color = scanner.index(colorCount + (vertex === 0 ? 1 : 0));
  if (color === NONE || !scanner.endsRow()) return false;
  colors[vertex] = color;
  return true;
}

function readEdge(scanner: Scanner, rows: Rows, edge: number): boolean {
  const from = scanner.index(rows.colors.length);
  if (from === NONE || !scanner.skipBlanks()) return false;
  const to = scanner.index(rows.colors.length);
  if (to === NONE || !scanner.skipBlanks()) return false;
  const weight = readDecimal(scanner);
  rows.from[edge] = from;
  rows.to[edge] = to;
  rows.weights[edge] = weight;
  return Math.abs(weight) <= LARGEST_WEIGHT && scanner.endsRow();
}

export function readGraphRows(text: Uint8Array, vertexCount: number, edgeCount: number, colorCount: number): GraphRows {
  const rows = {
    colors: new Int32Array(vertexCount).fill(NONE),
    from: new Int32Array(edgeCount),
    to: new Int32Array(edgeCount),
    weights: new Float64Array(edgeCount),
  };
  const scanner = new Scanner(Buffer.from(text.buffer, text.byteOffset, text.length));
  let offset = scanner.startRow();
  let count = 0;
  for (; count < vertexCount + edgeCount; count++) {
    const isGood =
      count < vertexCount ? readVertex(scanner, colorCount, rows.colors) : readEdge(scanner, rows, count - vertexCount);
    if (!isGood) break;
    offset = scanner.startRow();
  }
  const isSound = count === vertexCount + edgeCount && findCycle(vertexCount, rows) === undefined;
  return { ...rows, count, offset, isSound };
}
