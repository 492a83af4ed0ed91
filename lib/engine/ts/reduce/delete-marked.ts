import type { Outcome } from '../../reductions.js';
import type { TsReducer } from './reducer.js';

/**
 * The frame of a rule: `markEdges` marks the edges to delete among those that leave one live vertex, on an unchanged
 * graph, and returns false to stop. What is marked by then is deleted either way.
 */
export function deleteMarked(reducer: TsReducer, markEdges: (tail: number, marks: Uint8Array) => boolean): Outcome {
  const { vertexCount, firstOut, head } = reducer.live();
  const marks = new Uint8Array(head.length);
  let tail = 0;
  while (tail < vertexCount && (firstOut[tail] === firstOut[tail + 1] || markEdges(tail, marks))) tail++;
  reducer.graph.deleteEdges(marks);
  return tail < vertexCount ? 'stopped' : 'done';
}
