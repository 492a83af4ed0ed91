import { MOST_TABLE_BYTES } from '../../reductions.js';

/** Whether a table of 8-byte cells is within the limit. */
export function fitsTable(rows: number, columns: number): boolean {
  return rows * columns <= MOST_TABLE_BYTES / 8;
}

/** Memory that one table after another uses: touching a fresh page costs more than most passes over it. */
export class Cells {
  private cells = new Float64Array(0);

  /** At least `count` cells, with whatever they held before. */
  take(count: number): Float64Array {
    if (this.cells.length < count) this.cells = new Float64Array(count);
    return this.cells;
  }
}
