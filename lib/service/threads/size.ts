import { availableParallelism } from 'node:os';
import { MOST_THREADS } from '../../solve/options.js';
import { checkInteger } from '../../support/check.js';

/** One per core by default. */
export function checkThreads(threads: number = availableParallelism()): number {
  return checkInteger('threads', threads, 1, MOST_THREADS);
}

export function checkMaxQueue(maxQueue: number): number {
  return maxQueue === Infinity ? maxQueue : checkInteger('maxQueue', maxQueue, 0);
}
