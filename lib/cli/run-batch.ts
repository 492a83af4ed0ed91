import { mapInOrder } from '../service/map-in-order.js';
import { type ProgressOptions, withProgress } from './progress.js';
import { onInterrupt } from './signals.js';

export interface Batch<Item, Result> extends ProgressOptions {
  readonly items: AsyncIterable<Item> | Iterable<Item>;
  readonly work: (item: Item, signal: AbortSignal) => Promise<Result>;
  readonly concurrency: () => number;
  readonly bytesOf: (result: Result) => number;
  /** Called at the end, after all work that is left was aborted. */
  readonly close: () => Promise<void>;
}

/** Yields each item's result in input order, under a progress bar. Ctrl-C and SIGTERM end it with an AbortError. */
export async function* runBatch<Item, Result>(batch: Batch<Item, Result>): AsyncGenerator<Result> {
  const { items, work, concurrency, bytesOf } = batch;
  const controller = new AbortController();
  const { signal } = controller;
  const stopListening = onInterrupt(() => controller.abort());
  try {
    const results = mapInOrder(items, (item) => work(item, signal), { concurrency, bytesOf, signal });
    yield* withProgress(results, batch);
  } finally {
    controller.abort();
    await batch.close();
    stopListening();
  }
}
