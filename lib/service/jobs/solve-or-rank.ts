import type { Graph } from '../../graph/graph.js';
import type { BestTreesOptions } from '../../solve/options.js';
import type { BestTreesResult, SolveResult } from '../../solve/result.js';
import { solveUntil } from '../../solve/solve.js';
import type { Stop } from '../../support/stop.js';

/** `bestTrees` if there is a `count`, and otherwise `solve`. */
export async function solveOrRank(
  graph: Graph,
  options: Partial<BestTreesOptions>,
  stop: Stop,
): Promise<SolveResult | BestTreesResult> {
  if (options.count === undefined) return solveUntil(graph, options, stop);
  return (await import('../../solve/best/best-trees.js')).bestTreesUntil(graph, options as BestTreesOptions, stop);
}
