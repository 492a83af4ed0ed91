import type { Outcome } from '../../reductions.js';
import type { TsReducer } from './reducer.js';

/** Deletes (u,v) if w(u,v) + U(v) ≤ 0: cutting the branch off loses nothing, and saves edges. O(m). */
export function upperBoundRule({ graph, upper }: TsReducer): Outcome {
  const { head, weight } = graph;
  const marks = new Uint8Array(head.length);
  for (let edge = 0; edge < head.length; edge++) marks[edge] = Number(upper[head[edge]] <= -weight[edge]);
  graph.deleteEdges(marks);
  return 'done';
}
