import type { EngineChoice, EngineName } from '../engine/engine.js';
import type { InstanceArrays } from '../engine/instance.js';
import { loadEngine } from '../engine/select.js';
import { checkGraph } from '../graph/check-graph.js';
import type { Graph } from '../graph/graph.js';
import { checkIsObject, checkNumber } from '../support/check.js';
import { Stop } from '../support/stop.js';
import { type RuleStats, reduceInstance } from './run.js';
import { parseScript } from './script.js';

export interface ReduceOptions {
  /** `r1` (the default), `r2`, `r3`, `none`, or a script such as `* ( r2 slide-rule )`. */
  readonly script?: string;
  readonly engine?: EngineChoice;
  /** Seconds. When they are over, the result is the graph as reduced so far, with the status `time-limit`. */
  readonly timeLimit?: number;
}

export interface ReduceStats {
  readonly seconds: number;
  /** By the rules, and beforehand those that no tree needs: into the root, within a colour, or lighter doubles. */
  readonly edgesRemoved: number;
  /** Each bound, table and rule that ran, in the order of its first call. */
  readonly rules: RuleStats[];
  /** The rules that stepped aside, each with its reason. */
  readonly skipped: string[];
}

export interface ReduceResult {
  readonly status: 'done' | 'time-limit';
  /** The input's vertices, and the edges that are left, in their order. Only `combine-colors` changes colours. */
  readonly graph: Graph;
  /** No tree weighs more. Infinity if the script computed no bound. */
  readonly upperBound: number;
  readonly engine: EngineName;
  readonly stats: ReduceStats;
}

export function checkReduceOptions(options: ReduceOptions): void {
  checkIsObject('options', options);
  if (options.script !== undefined) parseScript(options.script);
  if (options.timeLimit !== undefined) checkNumber('timeLimit', options.timeLimit, 0);
}

function inputColors({ color, inputVertex, inputColor }: InstanceArrays): Int32Array {
  const colors = new Int32Array(color.length);
  for (let vertex = 0; vertex < color.length; vertex++) colors[inputVertex[vertex]] = inputColor[color[vertex]];
  return colors;
}

function reducedGraph(input: Graph, arrays: InstanceArrays): Graph {
  const { inputEdge } = arrays;
  const isKept = new Uint8Array(input.from.length);
  for (let edge = 0; edge < inputEdge.length; edge++) isKept[inputEdge[edge]] = 1;
  const from = new Int32Array(inputEdge.length);
  const to = new Int32Array(inputEdge.length);
  const weights = new Float64Array(inputEdge.length);
  for (let edge = 0, kept = 0; kept < inputEdge.length; kept += isKept[edge++]) {
    from[kept] = input.from[edge];
    to[kept] = input.to[edge];
    weights[kept] = input.weights[edge];
  }
  return { ...input, colors: inputColors(arrays), from, to, weights };
}

/**
 * Deletes edges that no optimal tree needs. The result has the same optimum, and each of its trees is a tree of the
 * input, which stays as it is.
 *
 * @throws OptionError for a bad option or script.
 * @example const { graph: smaller } = await reduce(graph, { script: 'r3' });
 */
export async function reduce(graph: Graph, options: ReduceOptions = {}): Promise<ReduceResult> {
  checkGraph(graph);
  checkReduceOptions(options);
  const stop = new Stop(options.timeLimit);
  const engine = await loadEngine(options.engine);
  const start = performance.now();
  const instance = engine.load(graph);
  try {
    const { upperBound, rules, skipped, stopped } = reduceInstance(engine, instance, options.script ?? 'r1', stop);
    const reduced = reducedGraph(graph, instance.arrays());
    const edgesRemoved = graph.from.length - reduced.from.length;
    return {
      status: stopped ? 'time-limit' : 'done',
      graph: reduced,
      upperBound,
      engine: engine.name,
      stats: { seconds: (performance.now() - start) / 1000, edgesRemoved, rules, skipped },
    };
  } finally {
    instance.dispose();
  }
}
