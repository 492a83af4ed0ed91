import type { Stop } from '../../../support/stop.js';
import type { Separation, Support } from '../../flow.js';
import { PushRelabel } from './push-relabel.js';

/** One maximum flow per colour: see native/flow/separation.hpp. */
export function separateCuts(support: Support, tolerance: number, stop: Stop): Separation {
  const { color, colorCount, from, to, capacity } = support;
  const demand = new Float64Array(colorCount);
  for (let edge = 0; edge < from.length; edge++) {
    if (color[from[edge]] !== color[to[edge]]) demand[color[to[edge]]] += capacity[edge];
  }
  const classes = Array.from({ length: colorCount }, (): number[] => []);
  for (let vertex = 1; vertex < color.length; vertex++) classes[color[vertex]].push(vertex);

  const network = new PushRelabel(color.length, from, to, capacity);
  const flow = new Float64Array(colorCount);
  const first = new Int32Array(colorCount + 1);
  const members: number[] = [];
  for (let target = 0; target < colorCount; target++) {
    const isWanted = target !== color[0] && demand[target] > 0 && !stop.reached();
    const amount = isWanted ? network.maxFlow(classes[target], stop) : undefined;
    flow[target] = amount ?? 0;
    if (amount !== undefined && amount < demand[target] - tolerance) {
      for (const vertex of network.sinkSide().subarray(classes[target].length)) members.push(vertex);
    }
    first[target + 1] = members.length;
  }
  return { flow, first, members: Int32Array.from(members) };
}
