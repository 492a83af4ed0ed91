/** In seconds and in Da. */
const CELL = { time: 30, mz: 0.05 };
const MZ_CELLS = 2 ** 17;
/** A cell takes no more, which keeps every search constant in time. */
const MOST_PER_CELL = 48;

interface Point {
  readonly mz: number;
  readonly time: number | undefined;
}

/** Finds items by time and m/z. Those without a time lie apart from all that have one. */
export class Grid<Item extends Point> {
  private readonly cells = new Map<number, Item[]>();

  constructor(items: Iterable<Item> = []) {
    for (const item of items) this.add(item);
  }

  add(item: Item): void {
    const row = item.time === undefined ? -1 : Math.floor(Math.max(item.time, 0) / CELL.time);
    const key = row * MZ_CELLS + Math.floor(item.mz / CELL.mz);
    const cell = this.cells.get(key);
    if (cell === undefined) this.cells.set(key, [item]);
    else if (cell.length < MOST_PER_CELL) cell.push(item);
  }

  /** Visits the items within `slack` of `mz`, and within `reach` of `time`. */
  visit(time: number | undefined, reach: number, mz: number, slack: number, visitor: (item: Item) => void): void {
    const first = time === undefined ? -1 : Math.floor(Math.max(time - reach, 0) / CELL.time);
    const rows = time === undefined ? 1 : Math.floor(Math.max(time + reach, 0) / CELL.time) - first + 1;
    for (let row = 0; row < rows; row++) {
      for (let column = Math.floor((mz - slack) / CELL.mz); column * CELL.mz <= mz + slack; column++) {
        const cell = this.cells.get((first + row) * MZ_CELLS + column);
        for (let at = 0; cell !== undefined && at < cell.length; at++) {
          const item = cell[at];
          if (Math.abs(item.mz - mz) <= slack && Math.abs((item.time ?? 0) - (time ?? 0)) <= reach) visitor(item);
        }
      }
    }
  }
}
