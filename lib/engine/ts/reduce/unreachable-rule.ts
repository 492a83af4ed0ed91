import type { Outcome } from '../../reductions.js';
import type { TsReducer } from './reducer.js';

/** Deletes the edges whose tail cannot be reached from the root. One pass in topological order, O(m). */
export function unreachableRule({ graph }: TsReducer): Outcome {
  const { firstOut, head } = graph;
  const reached = new Uint8Array(graph.vertexCount());
  let marks: Uint8Array | undefined;
  reached[0] = 1;
  for (let vertex = 0; vertex < reached.length; vertex++) {
    const first = firstOut[vertex];
    const end = firstOut[vertex + 1];
    if (reached[vertex] !== 0) {
      for (let edge = first; edge < end; edge++) reached[head[edge]] = 1;
    } else if (first < end) {
      marks ??= new Uint8Array(head.length);
      marks.fill(1, first, end);
    }
  }
  if (marks !== undefined) graph.deleteEdges(marks);
  return 'done';
}
