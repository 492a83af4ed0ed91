// The many inputs of one command. What only threads or Redis need loads on demand, to keep a single solve quick.
import { resolveEngine } from '../engine/select.js';
import { failsAlone } from '../service/fails-alone.js';
import type { SolvedFile, SolveFileJob } from '../service/jobs/solve-file.js';
import { checkThreads } from '../service/threads/size.js';
import { checkSolveOptions, type SolveOptions } from '../solve/options.js';
import { FragtreeError } from '../support/errors.js';

export type { GraphOutline } from '../service/jobs/solve-file.js';
export type FileOutcome = SolvedFile | { readonly file: string; readonly error: FragtreeError };

export interface BatchOptions {
  /** One per core by default. */
  readonly threads?: number;
}

/** Each thread has a job waiting, so that it need not wait for the reader. */
const JOBS_PER_THREAD = 2;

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
