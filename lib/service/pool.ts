import { resolveEngine } from '../engine/select.js';
import type { Graph } from '../graph/graph.js';
import { withExcerpt } from '../identify/known/excerpt.js';
import { checkIdentifyOptions, type IdentifyOptions } from '../identify/options.js';
import type { IdentifyResult } from '../identify/result.js';
import type { Spectrum } from '../identify/spectrum/spectrum.js';
import {
  type BestTreesOptions,
  checkBestTreesOptions,
  checkSolveOptions,
  type SolveOptions,
} from '../solve/options.js';
import type { BestTreesResult, SolveResult } from '../solve/result.js';
import { checkIsObject } from '../support/check.js';
import { type BorrowStage, type Parcel, packGraph } from './threads/copy.js';
import { Threads } from './threads/threads.js';

const DEFAULT_MAX_QUEUE = 10_000;

export interface PoolOptions {
  /** How many jobs run at once; one per core by default. Threads start when they are first needed. */
  readonly threads?: number;
  /** How many more jobs may wait; 10,000 by default. Beyond that, a call rejects with a QueueFullError. */
  readonly maxQueue?: number;
}

export interface JobOptions {
  /** Rejects the job with an AbortError, whether it waits or runs, and frees its thread. */
  readonly signal?: AbortSignal;
}

/** `solve`, `bestTrees` and `identify` on worker threads. A job's `timeLimit` starts when it leaves the queue. */
export interface Pool {
  readonly threads: number;
  /** How many jobs have a thread. */
  readonly running: number;
  /** How many jobs wait for one. */
  readonly queued: number;
  /** The graph stays usable. It is copied once, when the job starts, unless its arrays are in shared memory. */
  solve(graph: Graph, options?: SolveOptions & JobOptions): Promise<SolveResult>;
  bestTrees(graph: Graph, options: BestTreesOptions & JobOptions): Promise<BestTreesResult>;
  identify(spectrum: Spectrum, options?: IdentifyOptions & JobOptions): Promise<IdentifyResult>;
  /** Takes no more jobs, finishes those that run or wait, and ends the threads. */
  close(): Promise<void>;
}

async function packSolve<Options>(
  graph: Graph,
  options: Options,
  stage: BorrowStage,
): Promise<Parcel<{ graph: Graph; options: Options }>> {
  const { input, transfer } = await packGraph(graph, stage);
  return { input: { graph: input, options }, transfer };
}

// Engines are chosen on the calling thread, so that a missing addon is mentioned once, not once per thread.

async function solveOn(threads: Threads, graph: Graph, given: SolveOptions & JobOptions = {}): Promise<SolveResult> {
  checkSolveOptions(given);
  const { signal, onProgress, ...rest } = given;
  const options = { ...rest, engine: resolveEngine(rest.engine) };
  return threads.run('solve', (stage) => packSolve(graph, options, stage), { signal, onProgress });
}

async function bestTreesOn(
  threads: Threads,
  graph: Graph,
  given: BestTreesOptions & JobOptions,
): Promise<BestTreesResult> {
  checkBestTreesOptions(given);
  const { signal, onProgress, ...rest } = given;
  const options = { ...rest, engine: resolveEngine(rest.engine) };
  return threads.run('bestTrees', (stage) => packSolve(graph, options, stage), { signal, onProgress });
}

async function identifyOn(
  threads: Threads,
  spectrum: Spectrum,
  given: IdentifyOptions & JobOptions = {},
): Promise<IdentifyResult> {
  checkIdentifyOptions(given);
  const { signal, known: _, ...rest } = given;
  const options = { ...rest, engine: resolveEngine(rest.engine) };
  return threads.run('identify', () => ({ input: { spectrum: withExcerpt(spectrum, given), options } }), { signal });
}

/**
 * A pool of worker threads, for servers: its calls never block the event loop. An idle pool does not keep the process
 * alive. A thread that dies fails its own job only, and is replaced.
 *
 * @example
 * const pool = createPool({ threads: 2 });
 * const tree = await pool.solve(graph, { timeLimit: 5, signal });
 * await pool.close();
 */
export function createPool(options: PoolOptions = {}): Pool {
  checkIsObject('options', options);
  const threads = new Threads(options.threads, options.maxQueue ?? DEFAULT_MAX_QUEUE);
  return {
    threads: threads.size,
    get running(): number {
      return threads.running;
    },
    get queued(): number {
      return threads.queued;
    },
    solve: solveOn.bind(undefined, threads),
    bestTrees: bestTreesOn.bind(undefined, threads),
    identify: identifyOn.bind(undefined, threads),
    close: threads.close.bind(threads),
  };
}
