import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from 'bullmq';
import { addonFault } from '../../engine/native/addon.js';
import { checkNumber } from '../../support/check.js';
import { UnavailableError } from '../../support/errors.js';
import type { IdentifyJob } from '../jobs/identify.js';
import { messageOf, packError } from '../packed-error.js';
import { createPool, type Pool } from '../pool.js';
import { type Connection, connect, type Notify, probeWriting, unusable } from './connection.js';
import { encodeResult, NATIVE_WORKER_KEY, QUEUE_NAME, resultKey } from './protocol.js';

export const DEFAULT_KEEP_DAYS = 7;
export const DEFAULT_STALL_TIME = 10;
/** A job that is there whenever a worker dies probably kills them. */
const MOST_STALLS = 3;
const ANNOUNCE_MILLISECONDS = 1000;
/** The longest that a job is put off for another worker. */
const PUT_OFF_MILLISECONDS = 300;
/** How long a worker that is closing waits for a Redis that does not answer. */
const GRACE_MILLISECONDS = 3000;
const HEARTBEAT_MILLISECONDS = 200;

export interface QueueWorkerOptions {
  readonly redis: string;
  readonly threads?: number;
  /** How long results stay in Redis. */
  readonly keepDays?: number;
  /** Seconds of silence after which this worker counts as dead, and its jobs go to others. */
  readonly stallTime?: number;
}

export interface QueueWorker {
  readonly address: string;
  readonly threads: number;
  /**
   * Finishes the jobs in hand, and leaves the others in Redis. Resolves to false if Redis is gone: BullMQ then waits for
   * it without end, and the caller must end the process.
   */
  close(): Promise<boolean>;
}

async function work(
  job: Job<IdentifyJob>,
  pool: Pool,
  connection: Connection,
  keepSeconds: number,
  signal: AbortSignal,
): Promise<void> {
  const { client, address } = connection;
  const key = resultKey(job.id as string);
  const refused = (error: unknown): never => {
    throw new UnavailableError(`Redis at ${address} refused a worker: ${messageOf(error)}`);
  };
  try {
    if (await client.exists(key).catch(refused)) return;
    const result = await pool.identify(job.data.spectrum, { ...job.data.options, signal });
    await client.set(key, encodeResult(result), 'EX', keepSeconds, 'NX').catch(refused);
  } catch (error) {
    throw new Error(JSON.stringify(packError(error)));
  }
}

/** Tells the workers without the addon that they can leave its jobs to this one. Returns the function that stops it. */
function announceAddon({ client }: Connection): () => void {
  function announce(): void {
    if (client.status === 'ready') client.set(NATIVE_WORKER_KEY, '', 'PX', 3 * ANNOUNCE_MILLISECONDS).catch(() => {});
  }
  announce();
  const timer = setInterval(announce, ANNOUNCE_MILLISECONDS).unref();
  return () => clearInterval(timer);
}

/** Failing is quicker than working, so a worker without the addon would otherwise spoil most of a batch that needs it. */
async function suitsAnother({ data }: Job<IdentifyJob>, { client }: Connection): Promise<boolean> {
  return data.options.engine === 'native' && addonFault() !== undefined && (await client.exists(NATIVE_WORKER_KEY)) > 0;
}

/** Resolves once Redis has given no answer for the grace time. */
async function untilSilent({ client }: Connection): Promise<void> {
  let heardAt = performance.now();
  while (performance.now() - heardAt < GRACE_MILLISECONDS) {
    probeWriting(client).then(
      () => {
        heardAt = performance.now();
      },
      () => {},
    );
    await sleep(HEARTBEAT_MILLISECONDS, undefined, { ref: false });
  }
}

/** Identifies the compounds that submitters put into Redis, until it is closed. */
export async function startQueueWorker(options: QueueWorkerOptions, notify: Notify): Promise<QueueWorker> {
  const keepSeconds = Math.ceil(86_400 * checkNumber('keepDays', options.keepDays ?? DEFAULT_KEEP_DAYS, 0.001, 3650));
  const lockDuration = Math.ceil(1000 * checkNumber('stallTime', options.stallTime ?? DEFAULT_STALL_TIME, 1, 3600));
  const pool = createPool({ threads: options.threads });
  const connection = await connect(options.redis, notify);
  const { client, address } = connection;
  const { DelayedError, Worker } = await import('bullmq');
  const abandon = new AbortController();
  async function take(job: Job<IdentifyJob>, token?: string): Promise<void> {
    if (!(await suitsAnother(job, connection))) return work(job, pool, connection, keepSeconds, abandon.signal);
    await job.moveToDelayed(Date.now() + Math.ceil(PUT_OFF_MILLISECONDS * Math.random()), token);
    throw new DelayedError();
  }
  const worker = new Worker<IdentifyJob>(QUEUE_NAME, take, {
    ...connection.queueOptions,
    // A spare job per thread hides the round trips to Redis.
    concurrency: 2 * pool.threads,
    lockDuration,
    stalledInterval: Math.ceil(lockDuration / 2),
    maxStalledCount: MOST_STALLS,
    runRetryDelay: 1000,
    removeOnComplete: { count: 0 },
    removeOnFail: { age: 3600, count: 10_000 },
  });
  let lastNotice = '';
  worker.on('error', (error: Error) => {
    // An outage is reported by the connection, once.
    if (client.status !== 'ready' || 'syscall' in error || error.message === lastNotice) return;
    lastNotice = error.message;
    notify(error.message);
  });
  await worker.waitUntilReady().catch(async (error: unknown) => {
    await worker.close(true).catch(() => {});
    client.disconnect();
    throw unusable(address, error);
  });
  const stopAnnouncing = addonFault() === undefined ? announceAddon(connection) : undefined;

  async function close(): Promise<boolean> {
    stopAnnouncing?.();
    const isDone = await Promise.race([worker.close().then(() => true), untilSilent(connection).then(() => false)]);
    client.disconnect();
    if (!isDone) abandon.abort();
    await pool.close();
    return isDone;
  }
  return { address, threads: pool.threads, close };
}
