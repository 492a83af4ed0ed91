import { parseGraph } from '../../formats/graph/parse-graph.js';
import { readGraph, sourceName } from '../../formats/graph/read-graph.js';
import type { Graph } from '../../graph/graph.js';
import type { SolveOptions } from '../../solve/options.js';
import type { SolveResult } from '../../solve/result.js';
import { solveUntil } from '../../solve/solve.js';
import { Stop } from '../../support/stop.js';
import type { JobContext } from '../threads/host.js';

/** What a writer needs to know of a graph, beside the tree. */
export type GraphOutline = Omit<Graph, 'from' | 'to' | 'weights'> & { readonly edgeCount: number };

export interface SolvedFile {
  readonly file: string;
  readonly result: SolveResult;
  readonly seconds: { readonly read: number; readonly solve: number };
  readonly graph: GraphOutline;
}

export interface SolveFileJob {
  readonly file: string;
  /** The content, for standard input, which only the main thread can read. */
  readonly bytes?: Uint8Array;
  readonly options: SolveOptions;
}

export async function run({ file, bytes, options }: SolveFileJob, context?: JobContext): Promise<SolvedFile> {
  const start = performance.now();
  const { engine } = options;
  const graph = bytes ? parseGraph(bytes, { file: sourceName(file), engine }) : await readGraph(file, { engine });
  const read = performance.now();
  const result = await solveUntil(graph, options, new Stop(options.timeLimit, context?.cancel));
  const seconds = { read: (read - start) / 1000, solve: (performance.now() - read) / 1000 };
  const { from, to, weights, ...outline } = graph;
  return { file, result, seconds, graph: { ...outline, edgeCount: from.length } };
}
