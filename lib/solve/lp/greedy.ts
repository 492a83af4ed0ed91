import type { Instance } from '../../engine/instance.js';
import type { Search } from '../search.js';
import { reachablePart } from './network.js';
import { greedyTree } from './rounding.js';
import { untilStopped } from './stopped.js';

/** It follows paths of any length in O(m), where prices need a sweep for each edge of the way. */
export function offerGreedyTree(instance: Instance, search: Search): Promise<void> {
  return untilStopped(async () => {
    search.offer(greedyTree(reachablePart(instance.arrays(), search.stop), search.stop));
  });
}
