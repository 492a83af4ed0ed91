import { formatAtoms, hillOrder } from './formula.js';

/** Room for two letters and five digits; the last byte holds the length. */
const PIECE_BYTES = 8;
const BUFFER_BYTES = 16_384;
/** So that slowly rising masses do not remake the pieces each time. */
const SPARE_COUNTS = 100;

const buffer = Buffer.alloc(BUFFER_BYTES);
const view = new DataView(buffer.buffer, buffer.byteOffset, BUFFER_BYTES);

/**
 * Writes rows of counts as formulas in Hill order. That takes longer than finding them, so it copies ready-made pieces
 * such as `Cl2`, without a branch, into one text for many rows.
 */
export class RowWriter {
  private readonly carbon: number;
  private readonly withCarbon: Int32Array;
  private readonly withoutCarbon: Int32Array;
  /** Two words for each count and element, at count · elements + element. */
  private pieces = new Int32Array(0);

  constructor(private readonly symbols: readonly string[]) {
    const places = (order: readonly string[]): Int32Array =>
      Int32Array.from(order, (symbol) => symbols.indexOf(symbol));
    this.carbon = symbols.indexOf('C');
    this.withCarbon = places(hillOrder(symbols));
    this.withoutCarbon = places(hillOrder(symbols, false));
  }

  /** The formulas of the rows that `order` names. No count may exceed `most`. */
  write(rows: Int32Array, order: Int32Array, most: number): string[] {
    const size = this.symbols.length;
    if (this.pieces.length <= 2 * most * size) this.makePieces(most + SPARE_COUNTS);
    const formulas = new Array<string>(order.length);
    for (let done = 0; done < order.length; ) {
      const ends = [0];
      for (let end = 0, next = done; next < order.length && end + size * PIECE_BYTES <= BUFFER_BYTES; next++) {
        end = this.writeRow(rows, order[next] * size, end);
        ends.push(end);
      }
      const text = buffer.toString('latin1', 0, ends[ends.length - 1]);
      for (let place = 1; place < ends.length; place++) formulas[done++] = text.slice(ends[place - 1], ends[place]);
    }
    return formulas;
  }

  private makePieces(most: number): void {
    const size = this.symbols.length;
    const bytes = Buffer.alloc((most + 1) * size * PIECE_BYTES);
    for (let piece = size; piece < (most + 1) * size; piece++) {
      const text = formatAtoms(this.symbols[piece % size], Math.floor(piece / size));
      bytes[(piece + 1) * PIECE_BYTES - 1] = bytes.write(text, piece * PIECE_BYTES, 'latin1');
    }
    this.pieces = new Int32Array(bytes.length / 4).map((_, word) => bytes.readInt32LE(4 * word));
  }

  /** Returns where the text ends. */
  private writeRow(rows: Int32Array, row: number, start: number): number {
    const { pieces } = this;
    const places = this.carbon >= 0 && rows[row + this.carbon] > 0 ? this.withCarbon : this.withoutCarbon;
    let at = start;
    for (let step = 0; step < places.length; step++) {
      const word = 2 * (rows[row + places[step]] * places.length + places[step]);
      view.setInt32(at, pieces[word], true);
      view.setInt32(at + 4, pieces[word + 1], true);
      at += pieces[word + 1] >>> 24;
    }
    return at;
  }
}
