/** The rows' texts are joined so many at a time, which frees the lines that they were cut from. */
const ROWS_PER_BLOCK = 1024;

/** The rows of a list, without an object for each: millions of those would keep the garbage collector busy. */
export class ListRows {
  readonly masses: number[] = [];
  private readonly blocks: string[] = [];
  /** Where each row's text ends in its block. */
  private readonly ends: number[] = [];
  private pending: string[] = [];

  /** `spelling` is a formula that `parseFormula` reads, without a space. `name` may be empty. */
  add(mass: number, spelling: string, name: string): void {
    const text = `${spelling} ${name}`;
    this.ends.push(this.startOf(this.masses.length) + text.length);
    this.masses.push(mass);
    if (this.pending.push(text) < ROWS_PER_BLOCK) return;
    this.blocks.push(this.pending.join(''));
    this.pending = [];
  }

  at(row: number): [spelling: string, name: string] {
    const block = this.blocks[Math.floor(row / ROWS_PER_BLOCK)];
    const text = block?.slice(this.startOf(row), this.ends[row]) ?? this.pending[row % ROWS_PER_BLOCK];
    const space = text.indexOf(' ');
    return [text.slice(0, space), text.slice(space + 1)];
  }

  private startOf(row: number): number {
    return row % ROWS_PER_BLOCK === 0 ? 0 : this.ends[row - 1];
  }
}
