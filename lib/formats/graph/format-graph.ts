import type { Graph } from '../../graph/graph.js';

const LINES_PER_CHUNK = 4096;

/** Joins many short lines into a few long strings. */
export function* inChunks(count: number, line: (index: number) => string): Generator<string> {
  for (let start = 0; start < count; start += LINES_PER_CHUNK) {
    const lines = Array.from({ length: Math.min(LINES_PER_CHUNK, count - start) }, (_, index) => line(start + index));
    yield `${lines.join('\n')}\n`;
  }
}

/** The text of `formatGraph` piece by piece, for graphs too large for one string. */
export function* graphChunks(graph: Graph): Generator<string> {
  const { colors, from, to, weights, root, colorCount, knownOptimum, rootScore } = graph;
  const swapRoot = (vertex: number): number => (vertex === root ? 0 : vertex === 0 ? root : vertex);
  yield `${colors.length}\n${from.length}\n${colorCount}\n`;
  if (knownOptimum !== undefined) yield `${knownOptimum}${rootScore === undefined ? '' : ` + ${rootScore}`}\n`;
  yield* inChunks(colors.length, (vertex) => `${vertex} ${colors[swapRoot(vertex)]}`);
  yield* inChunks(from.length, (edge) => `${swapRoot(from[edge])} ${swapRoot(to[edge])} ${weights[edge]}`);
}

/**
 * A graph as the text that `parseGraph` reads, each weight in the fewest digits that give it back exactly.
 * A file's root is vertex 0, so any other root swaps numbers with that vertex.
 */
export function formatGraph(graph: Graph): string {
  return [...graphChunks(graph)].join('');
}
