import type { Graph } from '../../graph/graph.js';
import type { SolveOptions } from '../../solve/options.js';
import type { SolveResult } from '../../solve/result.js';
import { solveUntil } from '../../solve/solve.js';
import { Stop } from '../../support/stop.js';
import type { JobContext } from '../threads/host.js';

export interface SolveJob {
  readonly graph: Graph;
  readonly options: SolveOptions;
}

export function run({ graph, options }: SolveJob, { cancel, report }: JobContext): Promise<SolveResult> {
  return solveUntil(graph, { ...options, onProgress: report }, new Stop(options.timeLimit, cancel));
}
