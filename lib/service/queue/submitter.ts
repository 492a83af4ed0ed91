import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { IdentifyOptions } from '../../identify/options.js';
import type { IdentifyResult } from '../../identify/result.js';
import type { Spectrum } from '../../identify/spectrum/spectrum.js';
import { AbortError, FragtreeError } from '../../support/errors.js';
import { VERSION } from '../../support/version.js';
import { addWarnings } from '../../support/warnings.js';
import type { IdentifyJob } from '../jobs/identify.js';
import { type PackedError, unpackError } from '../packed-error.js';
import { type Connection, connect, isLoading, type Notify, probeWriting, unusable } from './connection.js';
import { createJob, decodeResult, QUEUE_NAME, resultKey } from './protocol.js';

const POLL_MILLISECONDS = 50;
const AUDIT_MILLISECONDS = 1000;
/** Audits in a row without a sign of a worker, before the user hears of it. */
const PATIENT_AUDITS = 3;
/** Refusals in a row, a second apart, before the batch ends. */
const MOST_REFUSALS = 3;

/** A job whose result is awaited, by more than one caller if the input repeats itself. */
interface Order {
  readonly id: string;
  readonly data: IdentifyJob;
  readonly callers: { resolve(result: IdentifyResult): void; reject(error: unknown): void }[];
  isSent: boolean;
  hasFailed: boolean;
  /** When an audit first saw a worker on it, by this machine's clock. */
  startedAt?: number;
}

function errorOfFailedJob(reason: string): FragtreeError {
  if (reason.startsWith('{')) return unpackError(JSON.parse(reason) as PackedError);
  return new FragtreeError('internal', `The workers could not finish this compound: ${reason}`);
}

/**
 * Hands compounds to the workers, and collects their results. It polls, and compares what it awaits with what Redis
 * holds, rather than listen for events: a missed event or a write lost in a restart then costs a second, not the batch.
 */
export class Submitter {
  private readonly orders = new Map<string, Order>();
  private failure: FragtreeError | undefined;
  private idleAudits = 0;

  static async open(url: string, notify: Notify): Promise<Submitter> {
    const connection = await connect(url, notify);
    const { Queue } = await import('bullmq');
    const queue = new Queue<IdentifyJob>(QUEUE_NAME, connection.queueOptions);
    // The same errors reach the calls that they concern.
    queue.on('error', () => {});
    return new Submitter(connection, queue, notify);
  }

  private constructor(
    private readonly connection: Connection,
    private readonly queue: Queue<IdentifyJob>,
    private readonly notify: Notify,
  ) {
    void this.poll();
  }

  async identify(spectrum: Spectrum, options: IdentifyOptions): Promise<IdentifyResult> {
    if (this.failure) throw this.failure;
    const { id, data } = createJob(spectrum, options);
    const order = this.orders.get(id) ?? { id, data, callers: [], isSent: false, hasFailed: false };
    this.orders.set(id, order);
    return new Promise((resolve, reject) => order.callers.push({ resolve, reject }));
  }

  /** The spectrum that a worker has been on the longest. */
  slowest(): { spectrum: Spectrum; seconds: number } | undefined {
    const started = [...this.orders.values()].filter(({ startedAt }) => startedAt !== undefined);
    const [order] = started.sort((a, b) => Number(a.startedAt) - Number(b.startedAt));
    return order && { spectrum: order.data.spectrum, seconds: (performance.now() - Number(order.startedAt)) / 1000 };
  }

  /** Rejects the open calls. Their jobs stay in Redis, for the next run to collect. */
  async close(): Promise<void> {
    this.fail(new AbortError());
    this.connection.client.disconnect();
  }

  private fail(error: FragtreeError): void {
    this.failure ??= error;
    for (const order of this.orders.values()) this.reject(order, error);
  }

  private reject(order: Order, error: unknown): void {
    this.orders.delete(order.id);
    for (const caller of order.callers) caller.reject(error);
  }

  private async poll(): Promise<void> {
    let auditedAt = performance.now();
    let refusals = 0;
    while (!this.failure) {
      try {
        await this.exchange();
        if (performance.now() - auditedAt > AUDIT_MILLISECONDS) {
          await this.audit();
          auditedAt = performance.now();
        }
        refusals = 0;
      } catch (error) {
        refusals = isLoading(error) ? 1 : refusals + 1;
        if (refusals >= MOST_REFUSALS) this.fail(unusable(this.connection.address, error));
      }
      await sleep(refusals > 0 ? AUDIT_MILLISECONDS : POLL_MILLISECONDS, undefined, { ref: false });
    }
  }

  /** Collects the results that are there, and sends the new jobs that have none. */
  private async exchange(): Promise<void> {
    const orders = [...this.orders.values()];
    if (orders.length === 0) return;
    const stored = await this.connection.client.mgetBuffer(orders.map(({ id }) => resultKey(id)));
    const unsent: Order[] = [];
    for (const [index, order] of orders.entries()) {
      const bytes = stored[index];
      if (bytes) this.deliver(order, decodeResult(bytes));
      else if (!order.isSent) unsent.push(order);
    }
    if (unsent.length === 0) return;
    await this.queue.addBulk(unsent.map(({ id, data }) => ({ name: 'identify', data, opts: { jobId: id } })));
    for (const order of unsent) order.isSent = true;
  }

  private deliver(order: Order, result: IdentifyResult): void {
    this.orders.delete(order.id);
    this.idleAudits = 0;
    // An earlier build stored no codes.
    for (const caller of order.callers) caller.resolve({ ...result, ...addWarnings(result) });
  }

  /** Finds the jobs that will never have a result: those that failed, and those that Redis has lost. */
  private async audit(): Promise<void> {
    if (this.orders.size === 0) return;
    // One that only reads would never notice that it is left on a replica.
    await probeWriting(this.connection.client);
    await Promise.all([...this.orders.values()].map((order) => this.auditOrder(order)));
    if ((await this.queue.getActiveCount()) > 0) this.idleAudits = 0;
    else if (++this.idleAudits === PATIENT_AUDITS) {
      this.notify(
        `waiting for a worker: run \`fragtree worker --redis ${this.connection.address}\` (version ${VERSION})`,
      );
    }
  }

  /**
   * Asks for the job by its id, so the failed jobs of others cost nothing. A failed job is removed, and gets a second
   * chance: its failure may be left over from an earlier run.
   */
  private async auditOrder(order: Order): Promise<void> {
    if (!order.isSent) return;
    const key = this.queue.toKey(order.id);
    const [name, failedReason, taken] = await this.connection.client.hmget(key, 'name', 'failedReason', 'processedOn');
    order.startedAt = taken === null ? undefined : (order.startedAt ?? performance.now());
    order.isSent = name !== null && failedReason === null;
    if (failedReason === null) return;
    this.idleAudits = 0;
    await this.queue.remove(order.id);
    if (order.hasFailed) this.reject(order, errorOfFailedJob(failedReason));
    order.hasFailed = true;
  }
}
