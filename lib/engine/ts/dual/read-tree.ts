import type { Stop } from '../../../support/stop.js';
import { NONE } from '../graph/instance.js';
import { localSearch } from '../heuristic/local-search.js';
import { type DualState, vertexShares } from './dual.js';

/** Each colour starts with its vertex of largest share; local search on the working edges does the rest. */
export function readTree(dual: DualState, moves: number, stop: Stop): Int32Array {
  const { graph, working } = dual;
  const shares = vertexShares(dual);
  const holder = new Int32Array(graph.colorCount).fill(NONE);
  holder[0] = 0;
  for (const vertex of dual.workingVertices) {
    const rival = holder[graph.color[vertex]];
    if (shares[vertex] > (rival === NONE ? 0 : shares[rival])) holder[graph.color[vertex]] = vertex;
  }
  return localSearch(graph.color, working, holder, moves, stop).map((arc) => graph.inputEdge[working[arc].edge]);
}
