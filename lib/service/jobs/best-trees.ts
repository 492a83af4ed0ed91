import type { Graph } from '../../graph/graph.js';
import { bestTreesUntil } from '../../solve/best/best-trees.js';
import type { BestTreesOptions } from '../../solve/options.js';
import type { BestTreesResult } from '../../solve/result.js';
import { Stop } from '../../support/stop.js';
import type { JobContext } from '../threads/host.js';

export interface BestTreesJob {
  readonly graph: Graph;
  readonly options: BestTreesOptions;
}

export function run({ graph, options }: BestTreesJob, { cancel, report }: JobContext): Promise<BestTreesResult> {
  return bestTreesUntil(graph, { ...options, onProgress: report }, new Stop(options.timeLimit, cancel));
}
