import { ArrayInstance, NONE } from './array-instance.js';

/** A part of an instance, numbered afresh in the same order. The maps give NONE for what is left out. */
export interface Subgraph {
  readonly graph: ArrayInstance;
  readonly newVertex: Int32Array;
  readonly newColor: Int32Array;
  readonly newEdge: Int32Array;
}

/** What the root reaches without the marked edges. `poll` may throw to give up. O(n + m). */
export function reachablePart(
  graph: ArrayInstance,
  deleted: Uint8Array = new Uint8Array(graph.edgeCount()),
  poll?: (vertex: number) => void,
): Subgraph {
  const newVertex = new Int32Array(graph.vertexCount()).fill(NONE);
  const newColor = new Int32Array(graph.colorCount).fill(NONE);
  const newEdge = new Int32Array(graph.edgeCount()).fill(NONE);
  const head = new Int32Array(graph.edgeCount());
  const weight = new Float64Array(graph.edgeCount());
  const inputEdge = new Int32Array(graph.edgeCount());
  const color: number[] = [];
  const inputColor: number[] = [];
  const inputVertex: number[] = [];
  const firstOut = [0];

  let kept = 0;
  newVertex[0] = 0;
  for (let vertex = 0; vertex < newVertex.length; vertex++) {
    poll?.(vertex);
    if (newVertex[vertex] === NONE) continue;
    newVertex[vertex] = color.length;
    const oldColor = graph.color[vertex];
    if (newColor[oldColor] === NONE) newColor[oldColor] = inputColor.push(graph.inputColor[oldColor]) - 1;
    color.push(newColor[oldColor]);
    inputVertex.push(graph.inputVertex[vertex]);
    for (let edge = graph.firstOut[vertex], end = graph.firstOut[vertex + 1]; edge < end; edge++) {
      if (deleted[edge] !== 0) continue;
      newVertex[graph.head[edge]] = 0; // Reached; it gets its number in its turn.
      head[kept] = graph.head[edge];
      weight[kept] = graph.weight[edge];
      inputEdge[kept] = graph.inputEdge[edge];
      newEdge[edge] = kept++;
    }
    firstOut.push(kept);
  }
  for (let edge = 0; edge < kept; edge++) head[edge] = newVertex[head[edge]];

  const part = new ArrayInstance({
    colorCount: inputColor.length,
    ordered: graph.ordered,
    color: Int32Array.from(color),
    inputVertex: Int32Array.from(inputVertex),
    inputColor: Int32Array.from(inputColor),
    firstOut: Int32Array.from(firstOut),
    head: head.subarray(0, kept),
    weight: weight.subarray(0, kept),
    inputEdge: inputEdge.subarray(0, kept),
  });
  return { graph: part, newVertex, newColor, newEdge };
}
