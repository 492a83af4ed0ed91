import { pathToFileURL } from 'node:url';
import type { Piscina } from 'piscina';
import { badOption } from '../../support/check.js';
import { QueueFullError, UnavailableError } from '../../support/errors.js';
import { installedPath, requireInstalled } from '../../support/installation.js';
import type { Jobs } from '../jobs/index.js';
import type { Pack } from './copy.js';
import type { JobTable, Reply, Task } from './host.js';
import { abortErrorOf, Job } from './job.js';
import { onAbort } from './on-abort.js';
import { checkMaxQueue, checkThreads } from './size.js';

/** Threads always run compiled code, also when this file is loaded from lib/. */
const BUILT_IN_JOBS = 'dist/service/jobs/index.js';
const FEATURE = 'A pool of threads';

export interface RunOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: never) => void;
}

async function startPiscina(maxThreads: number): Promise<Piscina<Task, Reply>> {
  const { Piscina } = requireInstalled(FEATURE, 'piscina') as typeof import('piscina');
  const piscina = new Piscina<Task, Reply>({
    minThreads: 1,
    maxThreads,
    // A warm thread is worth keeping: it holds compiled code, HiGHS and scratch memory.
    idleTimeout: Infinity,
    // The host's flags, such as --input-type or a loader, are not meant for these threads.
    execArgv: [],
    // An idle thread keeps its event loop running, and with it the release of memory.
    atomics: 'disabled',
    recordTiming: false,
  });
  // A thread that dies between jobs has harmed none, and is replaced.
  piscina.on('error', () => {});
  return piscina;
}

/**
 * Worker threads behind a bounded queue, shared by the pool, the command line, the server and the Redis worker.
 * Piscina starts and replaces threads. The queue is kept here, so that a waiting job holds no copy of its input, and
 * so that an abort need not cost a warm thread.
 */
export class Threads<Table extends JobTable = Jobs> {
  readonly size: number;
  private readonly maxQueue: number;
  private readonly waiting = new Set<Job>();
  private readonly active = new Set<Promise<void>>();
  private readonly stages: SharedArrayBuffer[] = [];
  private piscina: Promise<Piscina<Task, Reply>> | undefined;
  private closing: Promise<void> | undefined;

  constructor(
    size?: number,
    maxQueue = Infinity,
    private readonly jobsFile = pathToFileURL(installedPath(FEATURE, BUILT_IN_JOBS)),
  ) {
    this.size = checkThreads(size);
    this.maxQueue = checkMaxQueue(maxQueue);
  }

  get running(): number {
    return this.active.size;
  }

  get queued(): number {
    return this.waiting.size;
  }

  async run<Kind extends keyof Table & string>(
    kind: Kind,
    pack: Pack<Parameters<Table[Kind]>[0]>,
    { signal, onProgress }: RunOptions = {},
  ): Promise<Awaited<ReturnType<Table[Kind]>>> {
    this.admit(signal);
    const job = new Job(kind, pack, this.stages, onProgress);
    const stopListening = signal && onAbort(signal, () => this.abort(job, signal));
    this.waiting.add(job);
    this.startNext();
    return (await job.result.finally(stopListening)) as Awaited<ReturnType<Table[Kind]>>;
  }

  /** Takes no more jobs, finishes those that it has, and ends the threads. */
  close(): Promise<void> {
    this.closing ??= this.drain();
    return this.closing;
  }

  private admit(signal: AbortSignal | undefined): void {
    if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
      throw badOption('signal', 'an AbortSignal', signal);
    }
    if (signal?.aborted) throw abortErrorOf(signal);
    if (this.closing) throw new UnavailableError('The pool is closed');
    if (this.running + this.queued >= this.size + this.maxQueue) {
      throw new QueueFullError(`The pool is full: ${this.running} running and ${this.queued} waiting (see maxQueue)`);
    }
  }

  private abort(job: Job, signal: AbortSignal): void {
    this.waiting.delete(job);
    job.abort(abortErrorOf(signal));
  }

  private startNext(): void {
    const [job] = this.waiting;
    if (job === undefined || this.running >= this.size) return;
    this.waiting.delete(job);
    this.piscina ??= startPiscina(this.size);
    const work = job.run(this.piscina, this.jobsFile.href).then((settle) => {
      // In this order, a caller who has a result also finds its place free.
      this.active.delete(work);
      this.startNext();
      settle();
    });
    this.active.add(work);
  }

  private async drain(): Promise<void> {
    while (this.running > 0) await Promise.all(this.active);
    await (await this.piscina)?.destroy();
    this.stages.length = 0;
  }
}
