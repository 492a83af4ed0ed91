import type { Instance } from '../../engine/instance.js';
import type { Search } from '../search.js';
import { type Network, reachablePart } from './network.js';
import { greedyTree } from './rounding.js';
import { SafeBound } from './safe-bound.js';
import { pollAt } from './stopped.js';

/**
 * Trees up to this weight may be discarded. Beside a best tree of weight 0 the search tolerates very little, so the
 * noise in a bound of this magnitude is let pass, but never more than half of what `optimal` promises.
 */
export function pruningLevel(search: Search, magnitude: number): number {
  return Math.max(search.cutoff(), search.weight + Math.min(5e-7, magnitude * 2 ** -40));
}

/** Deletes the edges that no tree of interest can use, going by a finite bound evaluated without any decisions. */
export function deleteEdgesByBound(network: Network, bound: SafeBound, search: Search): number {
  const { color, firstOut, head } = network;
  const cutoff = search.cutoff();
  const marks = new Uint8Array(head.length);
  let discarded = -Infinity;
  for (let tail = 0; tail < color.length; tail++) {
    pollAt(tail, search.stop);
    for (let edge = firstOut[tail]; edge < firstOut[tail + 1]; edge++) {
      const edgeBound = bound.boundWith(color[head[edge]], bound.value[edge]);
      if (edgeBound > cutoff) continue;
      marks[edge] = 1;
      if (edgeBound > discarded) discarded = edgeBound;
    }
  }
  search.discard(discarded);
  return network.deleteEdges(marks);
}

export interface Start {
  readonly network: Network;
  /** The sum of the best positive weight into each colour. No edge that is left weighs more, or less than its negative. */
  readonly magnitude: number;
}

/**
 * What precedes any model: a first tree, a first bound, and no edges that would only spoil the scale of the costs.
 * Undefined if that settles the search, or the time is up.
 */
export function prepare(instance: Instance, search: Search): Start | undefined {
  if (search.shouldStop()) return undefined;
  const network = reachablePart(instance.arrays(), search.stop);
  const forest = new SafeBound(network, search.stop);
  search.tighten(forest.evaluate([], new Uint8Array(network.vertexCount())));
  search.offer(greedyTree(network, search.stop));
  search.stats.edgesRemoved += deleteEdgesByBound(network, forest, search);
  if (network.firstOut[1] === 0) search.tighten(-Infinity);
  if (search.shouldStop()) return undefined;
  return { network: reachablePart(network, search.stop), magnitude: forest.magnitude };
}
