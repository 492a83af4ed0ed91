import type { Engine } from '../../engine/engine.js';
import { loadEngine } from '../../engine/select.js';
import { checkGraph } from '../../graph/check-graph.js';
import type { Graph } from '../../graph/graph.js';
import { Stop } from '../../support/stop.js';
import { applyConstraints, verifyAllowed } from '../constraints.js';
import { Descent, type Standing } from '../dual/descent.js';
import { runRound, withDual } from '../dual/pipeline.js';
import { THRESHOLDS, type Thresholds } from '../dual/thresholds.js';
import { type BestTreesOptions, checkBestTreesOptions } from '../options.js';
import { type BestTreesResult, emptyStats } from '../result.js';
import { findTree } from '../solve.js';
import { Enumeration, hasFoundItsTree } from './enumeration.js';
import { offerNeighbours } from './neighbours.js';
import { Ranking } from './ranking.js';
import { Spanner } from './spanner.js';

/** Settles the ranking, unless its stop comes first. */
async function enumerate(
  engine: Engine,
  ranking: Ranking,
  options: BestTreesOptions,
  thresholds: Thresholds,
): Promise<void> {
  const start = performance.now();
  const cutoff = ranking.cutoff();
  // Pruning rests on what a tree weighs without a branch, which may hold a required vertex.
  const prunes = ranking.required.length === 0;
  const allowance = (ranking.upperBound - cutoff) * (1 + 1e-9);
  const instance = engine.loadUntil(ranking.spanner.graph, prunes, ranking.stop, allowance)?.instance;
  if (instance === undefined) return;
  if (prunes) ranking.discard(cutoff);
  const job = { search: ranking, thresholds, threads: () => options.threads ?? 1, keepsAllTrees: true };
  await withDual(engine, instance, job, async (setting, dual, crew) => {
    const decisions = ranking.required.length > 0 ? Int32Array.from(ranking.required) : undefined;
    const root = new Descent(setting, { dual, decisions, bound: Infinity });
    const isOver = (): boolean => ranking.isSettled() || ranking.stop.reached();
    try {
      while (!isOver() && !hasFoundItsTree(root, ranking) && !root.isSlow()) runRound(root, crew, ranking);
      if (!isOver()) new Enumeration(setting, crew, root.last as Standing, ranking).run(root);
      ranking.stats.stages.push({
        name: 'rank',
        seconds: (performance.now() - start) / 1000,
        edgesLeft: (root.last?.outcome.dual ?? dual).edgeCount(),
        weight: ranking.trees[0]?.weight ?? -Infinity,
        upperBound: ranking.upperBound,
      });
    } finally {
      if (decisions !== undefined) root.last?.outcome.dual.dispose();
    }
  }).finally(() => instance.dispose());
}

/** `bestTrees` under a deadline and cancel flag of the caller's, in place of `options.timeLimit`. */
export async function bestTreesUntil(
  graph: Graph,
  options: BestTreesOptions,
  stop: Stop,
  thresholds = THRESHOLDS,
): Promise<BestTreesResult> {
  checkBestTreesOptions(options);
  checkGraph(graph);
  const engine = await loadEngine(options.engine);
  const allowed = applyConstraints(graph, options);
  if (allowed === undefined) {
    return { status: 'infeasible', trees: [], upperBound: -Infinity, engine: engine.name, stats: emptyStats() };
  }
  const { status, tree, upperBound, stats } = await findTree(engine, allowed, options, stop, thresholds);
  stop.throwIfCancelled();
  if (tree === undefined || status === 'below-min-weight') {
    return { status, trees: [], upperBound, engine: engine.name, stats };
  }

  const ranking = new Ranking(new Spanner(allowed.graph), allowed.required, options, stop, stats);
  ranking.tighten(upperBound);
  if (ranking.offer(tree)) offerNeighbours(ranking, ranking.trees[0]);
  if (!ranking.isSettled()) await enumerate(engine, ranking, options, thresholds);
  stop.throwIfCancelled();
  const trees = ranking.trees.map(({ edges }) => verifyAllowed(graph, allowed, edges, options));
  return { status: ranking.status(), trees, upperBound: ranking.upperBound, engine: engine.name, stats };
}

/**
 * Finds the `count` heaviest colourful subtrees, on the calling thread. Each set of vertices counts once, with its
 * heaviest tree; the root alone is one. All are verified against `graph`.
 *
 * @throws OptionError for a wrong option, and for a method or reduction that keeps only one optimum.
 * @example
 * const { status, trees } = await bestTrees(await readGraph('graph.txt'), { count: 10 });
 */
export async function bestTrees(graph: Graph, options: BestTreesOptions): Promise<BestTreesResult> {
  checkBestTreesOptions(options);
  return bestTreesUntil(graph, options, new Stop(options.timeLimit));
}
