import type { Engine } from '../engine/engine.js';
import type { Instance } from '../engine/instance.js';
import { loadEngine } from '../engine/select.js';
import { checkGraph } from '../graph/check-graph.js';
import type { Graph } from '../graph/graph.js';
import { reduceInstance } from '../reduce/run.js';
import { parseScript } from '../reduce/script.js';
import { Stop } from '../support/stop.js';
import { type Allowed, applyConstraints, verifyAllowed } from './constraints.js';
import { solveExactly, solveRoughly } from './dual/pipeline.js';
import { THRESHOLDS, type Thresholds } from './dual/thresholds.js';
import { checkSolveOptions, type Method, type SolveOptions } from './options.js';
import { infeasible, solveRequiring } from './require.js';
import type { Found, SolveResult } from './result.js';
import { Search } from './search.js';
import { simpleBound } from './simple-bound.js';

function runReductions(engine: Engine, instance: Instance, script: string, search: Search): void {
  const { edgesRemoved, upperBound, skipped } = reduceInstance(engine, instance, script, search.stop);
  search.stats.edgesRemoved += edgesRemoved;
  search.stats.skipped.push(...skipped);
  search.tighten(upperBound);
  search.endStage('reduce', instance);
}

/** HiGHS and the code around it load only here. */
async function runHighs(engine: Engine, instance: Instance, method: 'cuts' | 'classic', search: Search): Promise<void> {
  if (method === 'cuts') await (await import('./lp/cuts.js')).solveWithCuts(engine, instance, search);
  else await (await import('./lp/classic.js')).solveClassic(engine, instance, search);
  search.endStage(method, instance);
}

function runMethod(
  engine: Engine,
  instance: Instance,
  method: Method,
  search: Search,
  thresholds: Thresholds,
): Promise<void> {
  if (method === 'cuts' || method === 'classic') return runHighs(engine, instance, method, search);
  return (method === 'auto' ? solveExactly : solveRoughly)(engine, instance, search, thresholds);
}

async function runStages(
  engine: Engine,
  graph: Graph,
  options: SolveOptions,
  search: Search,
  thresholds: Thresholds,
): Promise<void> {
  const { method = 'auto' } = options;
  // The dual needs no reduction but the one that comes with loading.
  const script = options.reduce ?? (method === 'cuts' || method === 'classic' ? 'r1' : undefined);
  const loaded = engine.loadUntil(graph, script === undefined, search.stop);
  if (loaded === undefined) return search.tighten(simpleBound(graph));
  const { instance, bound } = loaded;
  try {
    search.stats.edgesRemoved = graph.weights.length - instance.edgeCount();
    search.tighten(script === undefined ? bound : simpleBound(graph));
    search.endStage('load', instance);
    if (script !== undefined) runReductions(engine, instance, script, search);
    if (!search.shouldStop()) await runMethod(engine, instance, method, search, thresholds);
  } finally {
    instance.dispose();
  }
}

/** The tree is in the edge numbers of `allowed.graph`. */
export async function findTree(
  engine: Engine,
  allowed: Allowed,
  options: SolveOptions,
  stop: Stop,
  thresholds: Thresholds,
): Promise<Found> {
  const settle = (graph: Graph, search: Search): Promise<void> => runStages(engine, graph, options, search, thresholds);
  if (allowed.required.length > 0) return solveRequiring(allowed, options, stop, settle);
  const search = new Search(allowed.graph, options, stop);
  await settle(allowed.graph, search);
  return { status: search.status(), tree: search.tree, upperBound: search.netBound, stats: search.stats };
}

/** `solveUntil` with other thresholds, for tests. */
export async function solveWithThresholds(
  graph: Graph,
  options: SolveOptions,
  stop: Stop,
  thresholds: Thresholds,
): Promise<SolveResult> {
  checkSolveOptions(options);
  checkGraph(graph);
  if (options.reduce !== undefined) parseScript(options.reduce);
  const engine = await loadEngine(options.engine);
  const allowed = applyConstraints(graph, options);
  const { status, tree, upperBound, stats } = allowed
    ? await findTree(engine, allowed, options, stop, thresholds)
    : infeasible();
  stop.throwIfCancelled();

  const { weight, edges } =
    allowed && tree ? verifyAllowed(graph, allowed, tree, options) : { weight: -Infinity, edges: [] };
  return { status, weight, upperBound: Math.max(weight, upperBound), edges, engine: engine.name, stats };
}

/** `solve` under a deadline and cancel flag of the caller's, in place of `options.timeLimit`. */
export function solveUntil(graph: Graph, options: SolveOptions, stop: Stop): Promise<SolveResult> {
  return solveWithThresholds(graph, options, stop, THRESHOLDS);
}

/**
 * Finds a colourful subtree of maximum weight, on the calling thread. The tree is verified against `graph`.
 *
 * @throws OptionError for a wrong option, LimitError for a graph past the limits of the method.
 * @example
 * const { status, weight, edges } = await solve(await readGraph('graph.txt'), { timeLimit: 5 });
 */
export async function solve(graph: Graph, options: SolveOptions = {}): Promise<SolveResult> {
  checkSolveOptions(options);
  return solveUntil(graph, options, new Stop(options.timeLimit));
}
