// The twin of native/dual/working_set.cpp. The choice of working edges affects speed alone.
import { NONE } from '../../array-instance.js';
import { type DualState, restFor, WorkingEdge } from './dual.js';

/** The `perColor` near edges of highest gain into each colour, padded with NONE; or all if they are few. */
function closestEdges(dual: DualState, perColor: number, reach: number): Int32Array {
  const { gain, nearEdges, graph } = dual;
  if (2 * dual.nearCount <= graph.colorCount * perColor) {
    return nearEdges.subarray(0, dual.nearCount).filter((edge) => gain[edge] > -Infinity);
  }
  const threshold = dual.colorPrice.map((price, color) => Math.min(price, dual.bestGain[color]) - reach);
  const ranking = new Int32Array(graph.colorCount * perColor).fill(NONE);
  const count = new Int32Array(graph.colorCount);
  const weakest = new Int32Array(graph.colorCount);
  for (let index = 0; index < dual.nearCount; index++) {
    const edge = nearEdges[index];
    const color = graph.color[graph.head[edge]];
    if (gain[edge] <= threshold[color]) continue;
    const first = color * perColor;
    ranking[count[color] < perColor ? first + count[color]++ : weakest[color]] = edge;
    if (count[color] < perColor) continue;
    let place = first;
    for (let other = first + 1; other < first + perColor; other++) {
      const lead = gain[ranking[other]] - gain[ranking[place]];
      if (lead < 0 || (lead === 0 && ranking[other] > ranking[place])) place = other;
    }
    weakest[color] = place;
    threshold[color] = gain[ranking[place]];
  }
  return ranking;
}

export function renewWorkingSet(dual: DualState, perColor: number, reach: number): void {
  const { firstOut, head, weight, color } = dual.graph;
  const shared = dual.working.filter(({ share }) => share !== 0);
  // Edges with a share are in anyway, and must not take the places of others.
  const gains = shared.map(({ edge }) => dual.gain[edge]);
  for (const { edge } of shared) dual.gain[edge] = -Infinity;
  const closest = closestEdges(dual, perColor, reach).sort();
  for (const [index, { edge }] of shared.entries()) dual.gain[edge] = gains[index];

  dual.working = [];
  let nextShared = 0;
  let tail = 0;
  for (const edge of closest) {
    if (edge === NONE) continue;
    while (nextShared < shared.length && shared[nextShared].edge < edge) dual.working.push(shared[nextShared++]);
    while (firstOut[tail + 1] <= edge) tail++;
    const added = new WorkingEdge(tail, head[edge], edge, weight[edge]);
    added.rest = restFor(dual, dual.colorPrice[color[head[edge]]] - dual.gain[edge]);
    dual.working.push(added);
  }
  while (nextShared < shared.length) dual.working.push(shared[nextShared++]);
}

export function deleteEdges(dual: DualState, deleted: Uint8Array): void {
  const kept: WorkingEdge[] = [];
  let seen = 0;
  let gone = 0;
  for (const edge of dual.working) {
    if (deleted[edge.edge] !== 0) {
      continue;
    }
    for (; seen < edge.edge; seen++) gone += deleted[seen];
    edge.edge -= gone;
    kept.push(edge);
  }
  dual.working = kept;
  dual.graph.deleteEdges(deleted);
  dual.isPriced = false;
}
