import type { Graph } from '../graph/graph.js';

/** A tree enters each colour at most once, so it weighs at most the sum of the colours' best edges. O(n + m). */
export function simpleBound({ colors, to, weights }: Graph): number {
  const bestIntoVertex = new Float64Array(colors.length);
  for (let edge = 0; edge < to.length; edge++) {
    if (weights[edge] > bestIntoVertex[to[edge]]) bestIntoVertex[to[edge]] = weights[edge];
  }
  const bestIntoColor = new Map<number, number>();
  for (let vertex = 0; vertex < colors.length; vertex++) {
    if (bestIntoVertex[vertex] > (bestIntoColor.get(colors[vertex]) ?? 0)) {
      bestIntoColor.set(colors[vertex], bestIntoVertex[vertex]);
    }
  }
  let total = 0;
  for (const best of bestIntoColor.values()) total += best;
  return total * (1 + Number.EPSILON * bestIntoColor.size);
}
