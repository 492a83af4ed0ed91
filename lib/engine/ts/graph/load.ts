import type { Graph } from '../../../graph/graph.js';
import { NONE, TsInstance } from './instance.js';

/** Numbers the colours in use from 1, in the caller's order. The root gets 0 to itself. */
function denseColors({ colors, root }: Graph): { color: Int32Array; inputColor: number[] } {
  const used = new Set(colors.filter((_, vertex) => vertex !== root).sort());
  const inputColor = [colors[root], ...used];
  const dense = new Map(inputColor.map((input, index) => [input, index]));
  return { color: colors.map((input, vertex) => (vertex === root ? 0 : (dense.get(input) as number))), inputColor };
}

/** The caller's edges that a tree could use, grouped by head. */
interface InEdges {
  readonly first: Int32Array;
  readonly tail: Int32Array;
  readonly inputEdge: Int32Array;
}

function groupByHead({ from, to, root }: Graph, color: Int32Array): InEdges {
  const first = new Int32Array(color.length + 2);
  for (let edge = 0; edge < from.length; edge++) {
    if (to[edge] !== root && color[from[edge]] !== color[to[edge]]) first[to[edge] + 2]++;
  }
  for (let vertex = 1; vertex < first.length; vertex++) first[vertex] += first[vertex - 1];
  const tail = new Int32Array(first[first.length - 1]);
  const inputEdge = new Int32Array(tail.length);
  for (let edge = 0; edge < from.length; edge++) {
    if (to[edge] === root || color[from[edge]] === color[to[edge]]) continue;
    const entry = first[to[edge] + 1]++;
    tail[entry] = from[edge];
    inputEdge[entry] = edge;
  }
  return { first, tail, inputEdge };
}

const NEW = 0;
const OPEN = 1;
const EMITTED = 2;

/**
 * Lists the vertices group by group, so that every edge leads to a later group, and group 0 comes first; undefined if
 * the groups form a cycle. A depth-first search against the edges emits a group after all its predecessors. O(n + m).
 */
function sortByGroups({ first, tail }: InEdges, group: Int32Array, groupCount: number): Int32Array | undefined {
  const firstMember = new Int32Array(groupCount).fill(NONE);
  const nextMember = new Int32Array(group.length);
  for (let vertex = group.length - 1; vertex >= 0; vertex--) {
    nextMember[vertex] = firstMember[group[vertex]];
    firstMember[group[vertex]] = vertex;
  }

  const state = new Uint8Array(groupCount);
  const cursor = first.slice();
  const order = new Int32Array(group.length);
  const stack: number[] = [];
  let emitted = 0;
  for (let start = 0; start < groupCount; start++) {
    if (state[start] === NEW) stack.push(firstMember[start]);
    while (stack.length > 0) {
      const member = stack[stack.length - 1];
      state[group[member]] = OPEN;
      const end = first[member + 1];
      let entry = cursor[member];
      while (entry < end && state[group[tail[entry]]] === EMITTED) entry++;
      cursor[member] = entry;
      if (entry < end) {
        if (state[group[tail[entry]]] === OPEN) return undefined;
        stack.push(firstMember[group[tail[entry]]]);
      } else if (nextMember[member] !== NONE) {
        stack[stack.length - 1] = nextMember[member];
      } else {
        state[group[member]] = EMITTED;
        for (let vertex = firstMember[group[member]]; vertex !== NONE; vertex = nextMember[vertex]) {
          order[emitted++] = vertex;
        }
        stack.pop();
      }
    }
  }
  return order;
}

function sortVertices(inEdges: InEdges, vertexCount: number, root: number): Int32Array {
  const ownGroup = new Int32Array(vertexCount).map((_, vertex) => vertex);
  ownGroup[0] = root;
  ownGroup[root] = 0;
  const order = sortByGroups(inEdges, ownGroup, vertexCount);
  if (order === undefined) throw new Error('The graph has a cycle');
  return order;
}

function edgeOffsets({ tail }: InEdges, inputVertex: Int32Array): Int32Array {
  const degree = new Int32Array(inputVertex.length);
  for (let entry = 0; entry < tail.length; entry++) degree[tail[entry]]++;
  const firstOut = new Int32Array(inputVertex.length + 1);
  for (let vertex = 0; vertex < inputVertex.length; vertex++) {
    firstOut[vertex + 1] = firstOut[vertex] + degree[inputVertex[vertex]];
  }
  return firstOut;
}

/** Visiting heads in their final order leaves each tail's edges sorted, with parallel ones side by side. */
function fillEdges(instance: TsInstance, weights: Float64Array, inEdges: InEdges): void {
  const { inputVertex, firstOut, head, weight, inputEdge } = instance;
  const next = new Int32Array(inputVertex.length);
  for (let vertex = 0; vertex < inputVertex.length; vertex++) next[inputVertex[vertex]] = firstOut[vertex];
  const lastHead = new Int32Array(inputVertex.length).fill(NONE);
  let isDouble: Uint8Array | undefined;
  for (let vertex = 0; vertex < inputVertex.length; vertex++) {
    const end = inEdges.first[inputVertex[vertex] + 1];
    for (let entry = inEdges.first[inputVertex[vertex]]; entry < end; entry++) {
      const tail = inEdges.tail[entry];
      const edge = next[tail]++;
      head[edge] = vertex;
      inputEdge[edge] = inEdges.inputEdge[entry];
      weight[edge] = weights[inputEdge[edge]];
      if (lastHead[tail] === vertex) {
        isDouble ??= new Uint8Array(head.length);
        isDouble[edge - 1] = 1;
        if (weight[edge - 1] >= weight[edge]) {
          weight[edge] = weight[edge - 1];
          inputEdge[edge] = inputEdge[edge - 1];
        }
      }
      lastHead[tail] = vertex;
    }
  }
  if (isDouble !== undefined) instance.deleteEdges(isDouble);
}

export function loadInstance(graph: Graph): TsInstance {
  const dense = denseColors(graph);
  const colorCount = dense.inputColor.length;
  const inEdges = groupByHead(graph, dense.color);
  const byColor = sortByGroups(inEdges, dense.color, colorCount);
  const inputVertex = byColor ?? sortVertices(inEdges, graph.colors.length, graph.root);

  const finalColor = new Int32Array(colorCount).fill(NONE);
  const inputColor = new Int32Array(colorCount);
  let numbered = 0;
  const color = inputVertex.map((vertex) => {
    const old = dense.color[vertex];
    if (finalColor[old] === NONE) {
      inputColor[numbered] = dense.inputColor[old];
      finalColor[old] = numbered++;
    }
    return finalColor[old];
  });

  const edgeCount = inEdges.tail.length;
  const instance = new TsInstance({
    colorCount,
    ordered: byColor !== undefined,
    color,
    inputVertex,
    inputColor,
    firstOut: edgeOffsets(inEdges, inputVertex),
    head: new Int32Array(edgeCount),
    weight: new Float64Array(edgeCount),
    inputEdge: new Int32Array(edgeCount),
  });
  fillEdges(instance, graph.weights, inEdges);
  return instance;
}
