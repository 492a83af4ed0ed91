import type { Stop } from '../../../support/stop.js';
import { NONE } from '../../array-instance.js';
import { type Arc, localSearch } from '../heuristic/local-search.js';
import { type DualState, vertexShares, WorkingEdge } from './dual.js';

const MANY_WORKING_EDGES = 4096;
const LONGEST_REST = 3;

/** Top-down, each colour takes the vertex that has the largest share from the vertices taken so far. */
function roundShares(dual: DualState): Int32Array {
  const { color, colorCount } = dual.graph;
  const support = vertexShares(dual);
  for (let vertex = 0; vertex < support.length; vertex++) support[vertex] *= 0.1;
  const holder = new Int32Array(colorCount).fill(NONE);
  holder[0] = 0;
  for (const { tail, head, share } of dual.working) {
    if (holder[color[tail]] !== tail) continue;
    support[head] += share;
    const rival = holder[color[head]];
    if (support[head] > (rival === NONE ? 0 : support[rival])) holder[color[head]] = head;
  }
  return holder;
}

/** The working edges, and those out of a holder that are positive or lead to another; all, if that is not many more. */
function arcsWorthTrying({ graph, working }: DualState, holder: Int32Array): Arc[] {
  const { color, firstOut, head, weight } = graph;
  const takesAll = head.length <= 2 * working.length + 512;
  const arcs: Arc[] = [];
  let next = 0;
  for (let tail = 0; tail < color.length; tail++) {
    if (takesAll || holder[color[tail]] === tail) {
      for (let edge = firstOut[tail], end = firstOut[tail + 1]; edge < end; edge++) {
        if (next < working.length && working[next].edge === edge) {
          arcs.push(working[next++]);
        } else if (takesAll || weight[edge] > 0 || holder[color[head[edge]]] === head[edge]) {
          arcs.push(new WorkingEdge(tail, head[edge], edge, weight[edge]));
        }
      }
    }
    for (; next < working.length && working[next].tail === tail; next++) {
      if (working.length <= MANY_WORKING_EDGES || working[next].rest <= LONGEST_REST) arcs.push(working[next]);
    }
  }
  return arcs;
}

export function readTree(dual: DualState, moves: number, stop: Stop): Int32Array {
  const { color } = dual.graph;
  const holder = roundShares(dual);
  const reward = 2 * dual.largestWeight * dual.graph.colorCount + dual.unit;
  const rewarded = (arc: Arc): Arc =>
    dual.required[color[arc.head]] !== 0 ? new WorkingEdge(arc.tail, arc.head, arc.edge, arc.weight + reward) : arc;
  const arcs = arcsWorthTrying(dual, holder);
  return localSearch(color, dual.keepsAllTrees ? arcs.map(rewarded) : arcs, holder, moves, stop);
}
