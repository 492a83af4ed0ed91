import { AbortError } from '../support/errors.js';

/** Results that wait for a slow predecessor may take this much memory before reading pauses. */
const MOST_HELD_BYTES = 128 << 20;

export interface MapOptions<Result> {
  /** How many items may be in work at once. It may change as the work goes on. */
  readonly concurrency: () => number;
  /** Roughly how much memory a result takes. */
  readonly bytesOf: (result: Result) => number;
  readonly signal: AbortSignal;
}

interface Slot<Result> {
  outcome?: { readonly result: Result; readonly bytes: number } | { readonly error: unknown };
}

/** The items between the reader and the consumer, oldest first. */
class Window<Result> {
  readonly slots: Slot<Result>[] = [];
  private readonly sleepers: (() => void)[] = [];
  private inWork = 0;
  private heldBytes = 0;
  isSourceDone = false;
  isClosed = false;

  constructor(private readonly options: MapOptions<Result>) {}

  notify(): void {
    for (const wake of this.sleepers.splice(0)) wake();
  }

  changed(): Promise<void> {
    return new Promise((wake) => this.sleepers.push(wake));
  }

  async fill<Item>(source: AsyncIterable<Item> | Iterable<Item>, work: (item: Item) => Promise<Result>): Promise<void> {
    try {
      for await (const item of source) {
        while (this.isFull() && !this.isClosed) await this.changed();
        if (this.isClosed) break;
        void this.track(work(item));
      }
    } catch (error) {
      this.slots.push({ outcome: { error } });
    }
    this.isSourceDone = true;
    this.notify();
  }

  release(bytes: number): void {
    this.slots.shift();
    this.heldBytes -= bytes;
    this.notify();
  }

  private isFull(): boolean {
    return this.inWork >= this.options.concurrency() || this.heldBytes >= MOST_HELD_BYTES;
  }

  private async track(work: Promise<Result>): Promise<void> {
    const slot: Slot<Result> = {};
    this.slots.push(slot);
    this.inWork++;
    try {
      const result = await work;
      slot.outcome = { result, bytes: this.options.bytesOf(result) };
      this.heldBytes += slot.outcome.bytes;
    } catch (error) {
      slot.outcome = { error };
    }
    this.inWork--;
    this.notify();
  }
}

/**
 * Maps a stream concurrently, in order and in bounded memory. Work goes on past a slow item for as long as the finished
 * results fit the budget, and a result is yielded even while the source is silent. An error of the source or of the
 * work is thrown in its turn.
 */
export async function* mapInOrder<Item, Result>(
  source: AsyncIterable<Item> | Iterable<Item>,
  work: (item: Item) => Promise<Result>,
  options: MapOptions<Result>,
): AsyncGenerator<Result> {
  const window = new Window(options);
  const wake = (): void => window.notify();
  options.signal.addEventListener('abort', wake);
  void window.fill(source, work);
  try {
    while (window.slots.length > 0 || !window.isSourceDone) {
      if (options.signal.aborted) throw new AbortError();
      const outcome = window.slots[0]?.outcome;
      if (outcome === undefined) {
        await window.changed();
        continue;
      }
      if ('error' in outcome) throw outcome.error;
      window.release(outcome.bytes);
      yield outcome.result;
    }
  } finally {
    options.signal.removeEventListener('abort', wake);
    window.isClosed = true;
    window.notify();
  }
}
