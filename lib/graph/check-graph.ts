import { badOption } from '../support/check.js';
import type { Graph } from './graph.js';

/** Catches the call with something other than a Graph, in O(1); `createGraph` has checked the contents. */
export function checkGraph(graph: Graph): void {
  const isGraph =
    typeof graph === 'object' &&
    graph !== null &&
    [graph.colors, graph.from, graph.to].every((array) => array instanceof Int32Array) &&
    graph.weights instanceof Float64Array &&
    graph.from.length === graph.weights.length &&
    graph.to.length === graph.weights.length &&
    typeof graph.root === 'number' &&
    graph.colors[graph.root] !== undefined;
  if (!isGraph) throw badOption('graph', 'a graph from createGraph or readGraph', graph);
}
