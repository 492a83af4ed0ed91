// The many inputs of one command. What only threads or Redis need loads on demand, to keep a single solve quick.
import { resolveEngine } from '../engine/select.js';
import type { SolvedFile } from '../formats/graph/tree-writers.js';
import type { SpectrumRecord } from '../formats/spectra/read.js';
import type { KnownList } from '../identify/known/known-list.js';
import type { IdentifyOptions } from '../identify/options.js';
import type { IdentifyResult } from '../identify/result.js';
import type { Spectrum } from '../identify/spectrum/spectrum.js';
import type { Entry, RowPlan, Rows } from '../service/batch/rows.js';
import { failsAlone } from '../service/fails-alone.js';
import type { SolveFileJob } from '../service/jobs/solve-file.js';
import { checkThreads } from '../service/threads/size.js';
import { type BestTreesOptions, checkSolveOptions } from '../solve/options.js';
import { FragtreeError, OptionError } from '../support/errors.js';
import type { Slowest } from './progress.js';

export type FileOutcome = SolvedFile | { readonly file: string; readonly error: FragtreeError };

export interface BatchOptions {
  /** One per core by default. */
  readonly threads?: number;
}

export interface IdentifyBatchOptions extends BatchOptions {
  /** Hand the work to the workers of this Redis server. */
  readonly redis?: string;
  /** It stays on this thread. Each spectrum takes along the formulas that may fit it. */
  readonly known?: KnownList;
  /** How much of the input has been read, from 0 to 1, if that is known. */
  readonly shareRead?: () => number | undefined;
}

/** Identifies a spectrum that is no part of the output, on the batch's threads or workers. */
export type IdentifyAside = (
  spectrum: Spectrum,
  options: IdentifyOptions,
  firstTreeOnly?: boolean,
) => Promise<IdentifyResult>;

interface Identifier {
  rowsOf(entry: Entry): Promise<Rows>;
  resultOf: IdentifyAside;
  slowest(): { spectrum: Spectrum; seconds: number } | undefined;
  /** How many compounds should be under way. */
  concurrency(): number;
  close(): Promise<void>;
}

/** Each thread has a job waiting, so that it need not wait for the reader. */
const JOBS_PER_THREAD = 2;
/** Enough to keep this many remote cores busy. */
const JOBS_IN_REDIS = 1024;

async function solveOrFail(
  file: string,
  options: SolveFileJob['options'],
  isOneOfMany: boolean,
  solve: (job: SolveFileJob) => Promise<SolvedFile>,
): Promise<FileOutcome> {
  try {
    const bytes =
      file === '-' ? await (await import('../formats/graph/read-graph.js')).readGraphBytes(file) : undefined;
    return await solve({ file, bytes, options });
  } catch (cause) {
    const error = cause instanceof FragtreeError ? cause : new FragtreeError('internal', String(cause));
    // Another graph may have the vertex that this one lacks.
    const lacksVertex = error instanceof OptionError && (options.require ?? options.exclude) !== undefined;
    if ((isOneOfMany && lacksVertex) || failsAlone(error)) return { file, error };
    throw error;
  }
}

function edgesIn({ result }: SolvedFile): number {
  return ('trees' in result ? result.trees : [result]).reduce((sum, { edges }) => sum + edges.length, 0);
}

/** One outcome per graph file, in input order. `-` is standard input. */
export async function* solveFiles(
  files: readonly string[],
  given: Partial<BestTreesOptions>,
  batch: BatchOptions = {},
): AsyncGenerator<FileOutcome> {
  checkSolveOptions(given);
  const allThreads = checkThreads(batch.threads);
  const size = Math.min(allThreads, files.length);
  const options = { ...given, engine: resolveEngine(given.engine) };
  if (size <= 1) {
    // No signal handler here: it could not run during a solve, whereas the default one ends the process at once.
    const { run } = await import('../service/jobs/solve-file.js');
    for (const file of files) yield await solveOrFail(file, { ...options, threads: allThreads }, files.length > 1, run);
    return;
  }
  const [{ Threads }, { runBatch }] = await Promise.all([
    import('../service/threads/threads.js'),
    import('./run-batch.js'),
  ]);
  const threads = new Threads(size);
  const threadsEach = new Int32Array(new SharedArrayBuffer(4)).fill(Math.floor(allThreads / size));
  let unfinished = files.length;
  function passThreadsOn(): void {
    Atomics.store(threadsEach, 0, Math.floor(allThreads / Math.max(1, Math.min(size, --unfinished))));
  }
  yield* runBatch<string, FileOutcome>({
    items: files,
    work: (file, signal) =>
      solveOrFail(file, options, true, (job) =>
        threads.run('solveFile', () => ({ input: { ...job, threadsEach } }), { signal }),
      ).finally(passThreadsOn),
    concurrency: () => JOBS_PER_THREAD * size,
    bytesOf: (outcome) => 4096 + ('graph' in outcome ? outcome.graph.colors.byteLength + 64 * edgesIn(outcome) : 0),
    unit: 'graphs',
    total: () => files.length,
    close: () => threads.close(),
  });
}

async function openIdentifier(
  options: IdentifyOptions,
  plan: RowPlan,
  { threads, redis }: IdentifyBatchOptions,
): Promise<Identifier> {
  if (redis === undefined) {
    const [{ LocalBatch }, { showsProgress }] = await Promise.all([
      import('../service/batch/local-batch.js'),
      import('./progress.js'),
    ]);
    return new LocalBatch(options, plan, { threads, keepsThreadFree: showsProgress() });
  }
  const makeRows = await (await import('../service/batch/rows.js')).loadWriters(plan);
  const { Submitter } = await import('../service/queue/submitter.js');
  const submitter = await Submitter.open(redis, (notice) => console.warn(`fragtree: ${notice}`));
  return {
    resultOf: (spectrum, own) => submitter.identify(spectrum, own),
    slowest: () => submitter.slowest(),
    rowsOf: async (entry) => makeRows(entry, await submitter.identify(entry.spectrum, options)),
    concurrency: () => JOBS_IN_REDIS,
    close: () => submitter.close(),
  };
}

interface OpenBatch {
  readonly identifier: Identifier;
  /** It turns the fault of one compound into its result, as `resultOfFault` does. */
  readonly aside: IdentifyAside;
  resultOfFault(spectrum: Spectrum, error: unknown): IdentifyResult;
  slowest(): Slowest | undefined;
}

/** The caller closes the identifier. */
export async function openBatch(
  options: IdentifyOptions,
  plan: RowPlan,
  batch: IdentifyBatchOptions,
): Promise<OpenBatch> {
  const [{ checkIdentifyOptions }, { failedResult }] = await Promise.all([
    import('../identify/options.js'),
    import('../identify/empty-result.js'),
  ]);
  checkIdentifyOptions(options);
  const identifier = await openIdentifier(options, plan, batch);
  function resultOfFault(spectrum: Spectrum, error: unknown): IdentifyResult {
    if (failsAlone(error)) return failedResult(spectrum, error.message);
    throw error;
  }
  function slowest(): Slowest | undefined {
    const found = identifier.slowest();
    if (!found) return undefined;
    const { id, precursorMz } = found.spectrum;
    return { label: id ?? `m/z ${precursorMz}`, seconds: found.seconds };
  }
  const aside: IdentifyAside = (spectrum, ...rest) =>
    identifier.resultOf(spectrum, ...rest).catch((error) => resultOfFault(spectrum, error));
  return { identifier, aside, resultOfFault, slowest };
}

/** The rows of exactly one result per spectrum, in input order. */
export async function* identifyAll(
  read: (identify: IdentifyAside) => AsyncIterable<SpectrumRecord>,
  options: IdentifyOptions,
  plan: RowPlan,
  batch: IdentifyBatchOptions = {},
): AsyncGenerator<Rows> {
  const [{ withExcerpt }, { bytesOfRows, loadWriters }, { runBatch }] = await Promise.all([
    import('../identify/known/excerpt.js'),
    import('../service/batch/rows.js'),
    import('./run-batch.js'),
  ]);
  const { identifier, aside, resultOfFault, slowest } = await openBatch(options, plan, batch);
  const withList = { ...options, known: batch.known };
  let started = 0;
  function work(spectrum: SpectrumRecord): Promise<Rows> {
    const entry = { index: ++started, spectrum: withExcerpt(spectrum, withList) };
    return identifier
      .rowsOf(entry)
      .catch(async (error) => (await loadWriters(plan))(entry, resultOfFault(spectrum, error)));
  }
  function total(): number | undefined {
    const share = batch.shareRead?.();
    return share ? started / share : undefined;
  }
  yield* runBatch({
    items: read(aside),
    work,
    concurrency: () => identifier.concurrency(),
    bytesOf: bytesOfRows,
    unit: 'compounds',
    total,
    slowest,
    close: () => identifier.close(),
  });
}
