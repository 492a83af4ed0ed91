import { checkInteger, checkNumber } from '../../support/check.js';
import { checkMaxQueue, checkThreads } from '../threads/size.js';

export const DEFAULT_BODY_LIMIT = 32 << 20;
export const DEFAULT_TIME_LIMIT = 30;
export const DEFAULT_MAX_COMPOUNDS = 1000;
export const DEFAULT_QUEUE_PER_THREAD = 16;
/** Below the longest string that JSON could be parsed from. */
const MOST_BODY_LIMIT = 500 << 20;

export interface ServerOptions {
  /** How many requests are worked on at once; one per core by default. */
  readonly threads?: number;
  /** How many more may upload or wait; 16 per thread by default. Beyond that the answer is 429. */
  readonly maxQueue?: number;
  /** Bytes in a body, before and after decompression; 32 MiB by default. Beyond that the answer is 413. */
  readonly bodyLimit?: number;
  /** Seconds of work for one request; 30 by default. A client can ask for less, but not for more. */
  readonly timeLimit?: number;
  /** Compounds in one request; 1,000 by default. Beyond that the answer is 413. */
  readonly maxCompounds?: number;
  /** If set, requests need `Authorization: Bearer <token>`, except for health and the OpenAPI description. */
  readonly token?: string;
}

export type Limits = Required<Omit<ServerOptions, 'token'>>;

export function limitsOf(options: ServerOptions): Limits {
  const threads = checkThreads(options.threads);
  return {
    threads,
    maxQueue: checkMaxQueue(options.maxQueue ?? DEFAULT_QUEUE_PER_THREAD * threads),
    bodyLimit: checkInteger('bodyLimit', options.bodyLimit ?? DEFAULT_BODY_LIMIT, 1, MOST_BODY_LIMIT),
    timeLimit: checkNumber('timeLimit', options.timeLimit ?? DEFAULT_TIME_LIMIT, 0),
    maxCompounds: checkInteger('maxCompounds', options.maxCompounds ?? DEFAULT_MAX_COMPOUNDS, 1),
  };
}
