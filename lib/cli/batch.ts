// The many inputs of one command. What only threads or Redis need loads on demand, to keep a single solve quick.
import { resolveEngine } from '../engine/select.js';
import type { SolvedFile } from '../formats/graph/tree-writers.js';
import type { IdentifyOptions } from '../identify/options.js';
import type { IdentifyResult } from '../identify/result.js';
import type { Spectrum } from '../identify/spectrum/spectrum.js';
import { failsAlone } from '../service/fails-alone.js';
import type { SolveFileJob } from '../service/jobs/solve-file.js';
import { checkThreads } from '../service/threads/size.js';
import { checkSolveOptions, type SolveOptions } from '../solve/options.js';
import { FragtreeError } from '../support/errors.js';

export type FileOutcome = SolvedFile | { readonly file: string; readonly error: FragtreeError };

export interface BatchOptions {
  /** One per core by default. */
  readonly threads?: number;
}

export interface IdentifyBatchOptions extends BatchOptions {
  /** Hand the work to the workers of this Redis server. */
  readonly redis?: string;
  /** How much of the input has been read, from 0 to 1, if that is known. */
  readonly shareRead?: () => number | undefined;
}

interface Identifier {
  identify(spectrum: Spectrum, options: IdentifyOptions & { signal: AbortSignal }): Promise<IdentifyResult>;
  close(): Promise<void>;
}

/** Each thread has a job waiting, so that it need not wait for the reader. */
const JOBS_PER_THREAD = 2;
/** Enough to keep this many remote cores busy. */
const JOBS_IN_REDIS = 1024;

async function solveOrFail(
  file: string,
  options: SolveOptions,
  solve: (job: SolveFileJob) => Promise<SolvedFile>,
): Promise<FileOutcome> {
  try {
    const bytes =
      file === '-' ? await (await import('../formats/graph/read-graph.js')).readGraphBytes(file) : undefined;
    return await solve({ file, bytes, options });
  } catch (cause) {
    const error = cause instanceof FragtreeError ? cause : new FragtreeError('internal', String(cause));
    if (failsAlone(error)) return { file, error };
    throw error;
  }
}

/** One outcome per graph file, in input order. `-` is standard input. */
export async function* solveFiles(
  files: readonly string[],
  given: SolveOptions,
  batch: BatchOptions = {},
): AsyncGenerator<FileOutcome> {
  checkSolveOptions(given);
  const size = Math.min(checkThreads(batch.threads), files.length);
  const options = { ...given, engine: resolveEngine(given.engine) };
  if (size <= 1) {
    // No signal handler here: it could not run during a solve, whereas the default one ends the process at once.
    const { run } = await import('../service/jobs/solve-file.js');
    for (const file of files) yield await solveOrFail(file, options, run);
    return;
  }
  const [{ Threads }, { runBatch }] = await Promise.all([
    import('../service/threads/threads.js'),
    import('./run-batch.js'),
  ]);
  const threads = new Threads(size);
  yield* runBatch<string, FileOutcome>({
    items: files,
    work: (file, signal) =>
      solveOrFail(file, options, (input) => threads.run('solveFile', () => ({ input }), { signal })),
    concurrency: JOBS_PER_THREAD * size,
    bytesOf: (outcome) =>
      4096 + ('graph' in outcome ? outcome.graph.colors.byteLength + 64 * outcome.result.edges.length : 0),
    unit: 'graphs',
    total: () => files.length,
    close: () => threads.close(),
  });
}

async function openIdentifier({ threads, redis }: IdentifyBatchOptions): Promise<[Identifier, concurrency: number]> {
  if (redis !== undefined) {
    const { Submitter } = await import('../service/queue/submitter.js');
    return [await Submitter.open(redis, (notice) => console.warn(`fragtree: ${notice}`)), JOBS_IN_REDIS];
  }
  const pool = (await import('../service/pool.js')).createPool({ threads });
  return [pool, JOBS_PER_THREAD * pool.threads];
}

function bytesOfResult({ peaks, candidates }: IdentifyResult): number {
  const nodes = candidates.reduce((sum, { tree }) => sum + tree.length, 0);
  return 2048 + 100 * peaks.length * (candidates.length + 1) + 800 * nodes;
}

/** Exactly one result per spectrum, in input order. */
export async function* identifyAll(
  spectra: AsyncIterable<Spectrum>,
  options: IdentifyOptions,
  batch: IdentifyBatchOptions = {},
): AsyncGenerator<IdentifyResult> {
  const [{ checkIdentifyOptions }, { failedResult }, { runBatch }] = await Promise.all([
    import('../identify/options.js'),
    import('../identify/empty-result.js'),
    import('./run-batch.js'),
  ]);
  checkIdentifyOptions(options);
  const [identifier, concurrency] = await openIdentifier(batch);
  let started = 0;
  async function work(spectrum: Spectrum, signal: AbortSignal): Promise<IdentifyResult> {
    started++;
    try {
      return await identifier.identify(spectrum, { ...options, signal });
    } catch (error) {
      if (failsAlone(error)) return failedResult(spectrum, error.message);
      throw error;
    }
  }
  function total(): number | undefined {
    const share = batch.shareRead?.();
    return share ? started / share : undefined;
  }
  const close = (): Promise<void> => identifier.close();
  yield* runBatch({ items: spectra, work, concurrency, bytesOf: bytesOfResult, unit: 'compounds', total, close });
}
