import { ArrayInstance } from '../../engine/array-instance.js';
import type { InstanceArrays } from '../../engine/instance.js';
import { reachablePart as subgraphFromRoot } from '../../engine/subgraph.js';
import type { Stop } from '../../support/stop.js';
import { pollAt } from './stopped.js';

/** The solver's own copy of an instance. It loses edges on the way, so only `inputEdge` names an edge for good. */
export type Network = ArrayInstance;

/** The part of an instance that the root reaches, with its vertices and colours numbered anew, in the same order. */
export function reachablePart(source: InstanceArrays, stop: Stop): Network {
  return subgraphFromRoot(new ArrayInstance(source), undefined, (vertex) => pollAt(vertex, stop)).graph;
}

/** The vertices of each colour. */
export function colorClasses({ color, colorCount }: Pick<Network, 'color' | 'colorCount'>): number[][] {
  const classes = Array.from({ length: colorCount }, (): number[] => []);
  for (let vertex = 0; vertex < color.length; vertex++) classes[color[vertex]].push(vertex);
  return classes;
}
