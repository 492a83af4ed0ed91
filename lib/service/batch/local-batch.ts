import { resolveEngine } from '../../engine/select.js';
import type { Compound } from '../../formats/results/compound.js';
import type { IdentifyOptions } from '../../identify/options.js';
import type { IdentifyResult } from '../../identify/result.js';
import type { Spectrum } from '../../identify/spectrum/spectrum.js';
import { AbortError } from '../../support/errors.js';
import type { BatchSetup, BundleJob } from '../jobs/identify-bundle.js';
import { packError, unpackError } from '../packed-error.js';
import { checkThreads } from '../threads/size.js';
import type { Threads } from '../threads/threads.js';
import type { Entry, RowPlan, Rows } from './rows.js';
import { openSignalCell, type SignalCell } from './signal-cell.js';

/** The work in a bundle: long beside the half millisecond that a job costs, and short beside a batch. */
const BUNDLE_MILLISECONDS = 40;
const MOST_PER_BUNDLE = 64;
/** With more peaks than this under way, no compound is read ahead. */
const MOST_PEAKS_AHEAD = 250_000;

export interface LocalOptions {
  readonly threads?: number;
  /** The calling thread has other things to do, such as drawing a progress bar, and so must not compute. */
  readonly keepsThreadFree: boolean;
}

interface Order {
  readonly entry: Entry;
  readonly setup: BatchSetup;
  resolve(rows: Rows): void;
  reject(error: unknown): void;
}

interface Bundle {
  /** Those without rows yet. The first is being worked on, `since` that time. */
  readonly orders: Order[];
  since: number;
}

let setups = 0;

/** The engine is chosen here, so that a missing addon is mentioned once, not once per thread. */
function createSetup(options: IdentifyOptions, plan: RowPlan): BatchSetup {
  return { id: setups++, options: { ...options, engine: resolveEngine(options.engine) }, plan };
}

/**
 * Identifies the compounds of a command on this machine. A usual one takes hardly longer than a job's way to a thread
 * and back, so they go in bundles, sized by the recent pace. A bundle that proves slow comes back unfinished.
 *
 * Where a second thread would gain nothing (one thread was asked for, or there is one compound), none is started, as
 * long as Ctrl-C can still stop the work.
 */
export class LocalBatch {
  private readonly size: number;
  private readonly setup: BatchSetup;
  private readonly waiting: Order[] = [];
  private readonly running = new Set<Bundle>();
  private readonly closing = new AbortController();
  private readonly asides = new WeakMap<IdentifyOptions, BatchSetup>();
  private threads: Promise<Threads> | undefined;
  private signalCell: SignalCell | undefined;
  private mayWorkHere: boolean;
  private isScheduled = false;
  private received = 0;
  private peaks = 0;
  private millisecondsEach = BUNDLE_MILLISECONDS;

  constructor(options: IdentifyOptions, plan: RowPlan, { threads, keepsThreadFree }: LocalOptions) {
    this.size = checkThreads(threads);
    this.mayWorkHere = !keepsThreadFree;
    this.setup = createSetup(options, plan);
  }

  /** How many compounds should be under way: a bundle for each thread, and the next. */
  concurrency(): number {
    return this.peaks > MOST_PEAKS_AHEAD ? this.size : 2 * this.size * this.bundleSize();
  }

  /** The compound that a thread has been on the longest. */
  slowest(): { spectrum: Spectrum; seconds: number } | undefined {
    const [bundle] = [...this.running].filter(({ orders }) => orders.length > 0).sort((a, b) => a.since - b.since);
    return bundle && { spectrum: bundle.orders[0].entry.spectrum, seconds: (performance.now() - bundle.since) / 1000 };
  }

  /** The whole result of a spectrum that is no part of the output, under options of its own. */
  async resultOf(spectrum: Spectrum, options: IdentifyOptions, firstTreeOnly = false): Promise<IdentifyResult> {
    const only = firstTreeOnly ? 'first-tree' : 'result';
    const plan: RowPlan = { ...this.setup.plan, withReport: false, withTrees: false, withCompound: true, only };
    // Only compounds with one setup share a bundle.
    const setup = this.asides.get(options) ?? createSetup(options, plan);
    this.asides.set(options, setup);
    const { compound } = await this.rowsOf({ index: 0, spectrum }, setup);
    return (compound as Compound).result;
  }

  rowsOf(entry: Entry, setup = this.setup): Promise<Rows> {
    const peaks = entry.spectrum.peaks.length + (entry.spectrum.ms1?.length ?? 0);
    this.received++;
    this.peaks += peaks;
    this.schedule();
    return new Promise<Rows>((resolve, reject) => this.waiting.push({ entry, setup, resolve, reject })).finally(() => {
      this.peaks -= peaks;
    });
  }

  /** Rejects what is unfinished, and ends the threads. */
  async close(): Promise<void> {
    this.closing.abort();
    this.dispatch();
    this.signalCell?.close();
    await (await this.threads)?.close();
  }

  private bundleSize(): number {
    return Math.min(MOST_PER_BUNDLE, Math.ceil(BUNDLE_MILLISECONDS / this.millisecondsEach));
  }

  /** In the next turn: by then the reader has added what it has, and finished rows are written. */
  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      this.dispatch();
    });
  }

  private dispatch(): void {
    if (this.closing.signal.aborted) for (const order of this.waiting.splice(0)) order.reject(new AbortError());
    while (this.running.size < this.size && this.waiting.length > 0) {
      const cell = this.cellForWorkHere();
      // Rows cannot be written while this thread computes, so here they must not wait for the rest of a bundle.
      const count = cell ? 1 : Math.min(this.bundleSize(), Math.ceil(this.waiting.length / this.size));
      const other = this.waiting.slice(0, count).findIndex(({ setup }) => setup !== this.waiting[0].setup);
      void this.runBundle(this.waiting.splice(0, other < 0 ? count : other), cell);
    }
  }

  private cellForWorkHere(): SignalCell | undefined {
    this.mayWorkHere &&= this.size === 1 || this.received === 1;
    if (!this.mayWorkHere) return undefined;
    this.signalCell ??= openSignalCell();
    this.mayWorkHere = this.signalCell !== undefined;
    return this.signalCell;
  }

  private async runBundle(orders: Order[], cell: SignalCell | undefined): Promise<void> {
    const job = {
      setup: orders[0].setup,
      entries: orders.map(({ entry }) => entry),
      milliseconds: 2 * BUNDLE_MILLISECONDS,
    };
    const bundle = { orders, since: performance.now() };
    function deliver(rows: unknown): void {
      orders.shift()?.resolve(rows as Rows);
      bundle.since = performance.now();
    }
    this.running.add(bundle);
    try {
      const milliseconds = await (cell ? this.runHere(job, cell, deliver) : this.runOnThread(job, deliver));
      this.millisecondsEach = (this.millisecondsEach + milliseconds / (job.entries.length - orders.length)) / 2;
    } catch (error) {
      orders.shift()?.reject(error);
    }
    this.running.delete(bundle);
    this.waiting.unshift(...orders);
    if (cell) this.schedule();
    else this.dispatch();
  }

  private async runHere(job: BundleJob, { cancel }: SignalCell, report: (rows: unknown) => void): Promise<number> {
    try {
      return await (await import('../jobs/identify-bundle.js')).run(job, { cancel, report });
    } catch (cause) {
      const error = packError(cause);
      // After a fault, nothing on this thread can be trusted.
      if (error.code === 'internal') this.mayWorkHere = false;
      throw unpackError(error);
    }
  }

  private async runOnThread(input: BundleJob, onProgress: (rows: unknown) => void): Promise<number> {
    this.threads ??= import('../threads/threads.js').then(({ Threads }) => new Threads(this.size));
    return (await this.threads).run('identifyBundle', () => ({ input }), { signal: this.closing.signal, onProgress });
  }
}
