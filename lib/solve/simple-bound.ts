import type { Graph } from '../graph/graph.js';

/** The sum over the colours of the largest positive `sign` · weight of an edge into each, rounded up. O(n + m). */
function sumOfExtremes({ colors, to, weights }: Graph, sign: number): number {
  const intoVertex = new Float64Array(colors.length);
  for (let edge = 0; edge < to.length; edge++) {
    if (sign * weights[edge] > intoVertex[to[edge]]) intoVertex[to[edge]] = sign * weights[edge];
  }
  const intoColor = new Map<number, number>();
  for (let vertex = 0; vertex < colors.length; vertex++) {
    if (intoVertex[vertex] > (intoColor.get(colors[vertex]) ?? 0)) intoColor.set(colors[vertex], intoVertex[vertex]);
  }
  let total = 0;
  for (const extreme of intoColor.values()) total += extreme;
  return total * (1 + Number.EPSILON * intoColor.size);
}

/** A tree enters each colour at most once, so it weighs at most the sum of the colours' best edges. */
export function simpleBound(graph: Graph): number {
  return sumOfExtremes(graph, 1);
}

/** No tree weighs less, for the same reason. */
export function leastWeight(graph: Graph): number {
  return 0 - sumOfExtremes(graph, -1);
}
