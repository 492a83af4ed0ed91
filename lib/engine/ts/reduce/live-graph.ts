import { type ArrayInstance, NONE } from '../../array-instance.js';

/**
 * An instance with ordered colours, less the vertices that have lost all their edges, and with rounded weights. Tables
 * over pairs of vertices are the smaller for it. Edges and colours keep their numbers, and the root stays vertex 0.
 */
export interface LiveGraph {
  readonly vertexCount: number;
  readonly colorCount: number;
  readonly instanceVertex: Int32Array;
  readonly color: Int32Array;
  /** The vertices of colour i are firstOfColor[i] … firstOfColor[i + 1] − 1; maybe none. */
  readonly firstOfColor: Int32Array;
  readonly firstOut: Int32Array;
  readonly head: Int32Array;
  readonly weight: Float64Array;
}

/** The edges of a live graph by head, then by tail. */
export interface InEdges {
  readonly first: Int32Array;
  readonly tail: Int32Array;
  readonly weight: Float64Array;
}

function accumulate(counts: Int32Array): void {
  for (let index = 1; index < counts.length; index++) counts[index] += counts[index - 1];
}

export function liveGraph(graph: ArrayInstance, weight: Float64Array): LiveGraph {
  const liveVertex = new Int32Array(graph.vertexCount()).fill(NONE, 1);
  const head = graph.head.slice();
  for (let edge = 0; edge < head.length; edge++) liveVertex[head[edge]] = 0;
  const instanceVertex = new Int32Array(liveVertex.length);
  const color = new Int32Array(liveVertex.length);
  const firstOut = new Int32Array(liveVertex.length + 1);
  const firstOfColor = new Int32Array(graph.colorCount + 1);
  let vertexCount = 0;
  for (let vertex = 0; vertex < liveVertex.length; vertex++) {
    if (liveVertex[vertex] === NONE && graph.firstOut[vertex] === graph.firstOut[vertex + 1]) continue;
    liveVertex[vertex] = vertexCount;
    instanceVertex[vertexCount] = vertex;
    color[vertexCount] = graph.color[vertex];
    firstOut[++vertexCount] = graph.firstOut[vertex + 1];
    firstOfColor[graph.color[vertex] + 1]++;
  }
  accumulate(firstOfColor);
  for (let edge = 0; edge < head.length; edge++) head[edge] = liveVertex[head[edge]];
  return { vertexCount, colorCount: graph.colorCount, instanceVertex, color, firstOfColor, firstOut, head, weight };
}

export function inEdges({ vertexCount, firstOut, head, weight }: LiveGraph): InEdges {
  const first = new Int32Array(vertexCount + 2);
  for (let edge = 0; edge < head.length; edge++) first[head[edge] + 2]++;
  accumulate(first);
  const tail = new Int32Array(head.length);
  const inWeight = new Float64Array(head.length);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    for (let edge = firstOut[vertex], end = firstOut[vertex + 1]; edge < end; edge++) {
      const entry = first[head[edge] + 1]++;
      tail[entry] = vertex;
      inWeight[entry] = weight[edge];
    }
  }
  return { first, tail, weight: inWeight };
}
