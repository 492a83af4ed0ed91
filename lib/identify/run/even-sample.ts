/**
 * A sample that is spread evenly over a stream of unknown length, and is the same each time. Whenever it is full, every
 * second item goes and the stride doubles, so O(size × log(length)) items are ever made.
 */
export class EvenSample<Item> {
  private kept: Item[] = [];
  private readonly size: number;
  private stride = 1;
  private skipped = 0;

  /** Of a long stream, between half of `size` and `size` items are kept. */
  constructor(size: number) {
    this.size = size;
  }

  /** Calls `make` if an item is due. If that gives none, the next offer is taken in its place. */
  offer(make: () => Item | undefined): void {
    if (++this.skipped < this.stride) return;
    const item = make();
    if (item === undefined) return;
    this.skipped = 0;
    if (this.kept.push(item) <= this.size) return;
    this.kept = this.kept.filter((_, at) => at % 2 === 0);
    this.stride *= 2;
  }

  items(): readonly Item[] {
    return this.kept;
  }
}
