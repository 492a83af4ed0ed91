import type { SparseMatrix } from 'highs';

/** Collects the rows, or the columns, of a sparse matrix one after the other. */
export class SparseLines {
  private readonly starts = [0];
  private readonly indices: number[] = [];
  private readonly values: number[] = [];

  get lineCount(): number {
    return this.starts.length - 1;
  }

  get entryCount(): number {
    return this.indices.length;
  }

  add(index: number, value: number): void {
    this.indices.push(index);
    this.values.push(value);
  }

  endLine(): void {
    this.starts.push(this.indices.length);
  }

  /** One value for each line. */
  filled(value: number): Float64Array {
    return new Float64Array(this.lineCount).fill(value);
  }

  asRows(columnCount: number): SparseMatrix {
    return { format: 'csr', numRows: this.lineCount, numCols: columnCount, ...this.arrays() };
  }

  asColumns(rowCount: number): SparseMatrix {
    return { format: 'csc', numRows: rowCount, numCols: this.lineCount, ...this.arrays() };
  }

  private arrays(): Pick<SparseMatrix, 'starts' | 'indices' | 'values'> {
    const { starts, indices, values } = this;
    return { starts: new Int32Array(starts), indices: new Int32Array(indices), values: new Float64Array(values) };
  }
}
