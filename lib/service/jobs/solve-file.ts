import { parseGraph } from '../../formats/graph/parse-graph.js';
import { readGraph } from '../../formats/graph/read-graph.js';
import type { SolvedFile } from '../../formats/graph/tree-writers.js';
import { nameOfSource } from '../../formats/text/bytes.js';
import type { BestTreesOptions } from '../../solve/options.js';
import { Stop } from '../../support/stop.js';
import type { JobContext } from '../threads/host.js';
import { solveOrRank } from './solve-or-rank.js';

export interface SolveFileJob {
  readonly file: string;
  /** The content, for standard input, which only the main thread can read. */
  readonly bytes?: Uint8Array;
  readonly options: Partial<BestTreesOptions>;
  /** A cell in shared memory: the threads that this solve may use, which rise as the rest of its batch ends. */
  readonly threadsEach?: Int32Array;
}

function withThreadsFrom(cell: Int32Array, options: SolveFileJob['options']): SolveFileJob['options'] {
  return {
    ...options,
    get threads(): number {
      return Atomics.load(cell, 0);
    },
  };
}

export async function run(job: SolveFileJob, context?: JobContext): Promise<SolvedFile> {
  const { file, bytes, threadsEach } = job;
  const options = threadsEach ? withThreadsFrom(threadsEach, job.options) : job.options;
  const start = performance.now();
  const { engine } = options;
  const graph = bytes ? parseGraph(bytes, { file: nameOfSource(file), engine }) : await readGraph(file, { engine });
  const read = performance.now();
  const result = await solveOrRank(graph, options, new Stop(options.timeLimit, context?.cancel));
  const seconds = { read: (read - start) / 1000, solve: (performance.now() - read) / 1000 };
  return { file, result, seconds, graph: { colors: graph.colors, root: graph.root } };
}
