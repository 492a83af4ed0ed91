import type { Graph } from '../../../graph/graph.js';
import { LARGEST_WEIGHT } from '../../../graph/limits.js';
import { Stop } from '../../../support/stop.js';
import { ArrayInstance, NONE } from '../../array-instance.js';
import type { InstanceArrays, Loaded } from '../../instance.js';
import { type InEdges, pruneInEdges } from './prune.js';

const EDGES_PER_POLL = 2 ** 16;

/** The caller may have changed the arrays since they were checked. */
function check({ colors, from, to, weights }: Graph): void {
  for (let edge = 0; edge < from.length; edge++) {
    if (from[edge] >>> 0 >= colors.length || to[edge] >>> 0 >= colors.length)
      throw new Error('A vertex is out of range');
    if (!(Math.abs(weights[edge]) <= LARGEST_WEIGHT)) throw new Error('A weight is out of range');
  }
}

interface DenseColors {
  readonly color: Int32Array;
  readonly inputColor: number[];
}

/** Numbers the colours in use from 1, in the caller's order. The root gets 0 to itself. */
function denseColors({ colors, root }: Graph): DenseColors {
  const used = new Set(colors.filter((_, vertex) => vertex !== root).sort());
  const inputColor = [colors[root], ...used];
  const dense = new Map(inputColor.map((input, index) => [input, index]));
  return { color: colors.map((input, vertex) => (vertex === root ? 0 : (dense.get(input) as number))), inputColor };
}

/** Incomplete if stopped. */
function groupByHead({ from, to, root }: Graph, color: Int32Array, stop: Stop): InEdges {
  const first = new Int32Array(color.length + 1);
  for (let edge = 0; edge < to.length; edge++) first[to[edge] + 1]++;
  for (let vertex = 1; vertex < first.length; vertex++) first[vertex] += first[vertex - 1];
  const last = first.slice();
  const tail = new Int32Array(to.length);
  const inputEdge = new Int32Array(to.length);
  for (let edge = 0; edge < to.length; edge++) {
    if (edge % EDGES_PER_POLL === 0 && stop.reached()) break;
    if (color[from[edge]] === color[to[edge]]) continue;
    const entry = last[to[edge]]++;
    tail[entry] = from[edge];
    inputEdge[entry] = edge;
  }
  last[root] = first[root];
  return { first, last, tail, inputEdge };
}

const NEW = 0;
const OPEN = 1;
const EMITTED = 2;

/**
 * Lists the vertices group by group, so that every edge leads to a later group, and group 0 comes first; undefined if
 * the groups form a cycle. A depth-first search against the edges emits a group after all its predecessors. O(n + m).
 */
function sortByGroups({ first, last, tail }: InEdges, group: Int32Array, groupCount: number): Int32Array | undefined {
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
      const end = last[member];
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

function sortSingly(inEdges: InEdges, vertexCount: number, root: number): Int32Array {
  const ownGroup = new Int32Array(vertexCount).map((_, vertex) => vertex);
  ownGroup[0] = root;
  ownGroup[root] = 0;
  const order = sortByGroups(inEdges, ownGroup, vertexCount);
  if (order === undefined) throw new Error('The graph has a cycle');
  return order;
}

function edgeOffsets({ first, last, tail }: InEdges, inputVertex: Int32Array): Int32Array {
  const degree = new Int32Array(inputVertex.length);
  for (let head = 0; head < degree.length; head++) {
    for (let entry = first[head], end = last[head]; entry < end; entry++) degree[tail[entry]]++;
  }
  const firstOut = new Int32Array(inputVertex.length + 1);
  for (let vertex = 0; vertex < inputVertex.length; vertex++) {
    firstOut[vertex + 1] = firstOut[vertex] + degree[inputVertex[vertex]];
  }
  return firstOut;
}

/** Visiting heads in their final order leaves each tail's edges sorted, with parallel ones side by side. False if stopped. */
function fillEdges(instance: ArrayInstance, weights: Float64Array, inEdges: InEdges, stop: Stop): boolean {
  const { inputVertex, firstOut, head, weight, inputEdge } = instance;
  const next = new Int32Array(inputVertex.length);
  for (let vertex = 0; vertex < inputVertex.length; vertex++) next[inputVertex[vertex]] = firstOut[vertex];
  const lastHead = new Int32Array(inputVertex.length).fill(NONE);
  let isDouble: Uint8Array | undefined;
  for (let vertex = 0; vertex < inputVertex.length; vertex++) {
    if (vertex % 64 === 63 && stop.reached()) return false;
    const end = inEdges.last[inputVertex[vertex]];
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
  return true;
}

type Vertices = Pick<InstanceArrays, 'colorCount' | 'ordered' | 'color' | 'inputVertex' | 'inputColor'>;

function sortVertices(inEdges: InEdges, dense: DenseColors, root: number): Vertices {
  const colorCount = dense.inputColor.length;
  const byColor = sortByGroups(inEdges, dense.color, colorCount);
  const inputVertex = byColor ?? sortSingly(inEdges, dense.color.length, root);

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
  return { colorCount, ordered: byColor !== undefined, color, inputVertex, inputColor };
}

export function loadUntil(graph: Graph, prunes: boolean, stop: Stop, allowance = 0): Loaded<ArrayInstance> | undefined {
  check(graph);
  const dense = denseColors(graph);
  const inEdges = groupByHead(graph, dense.color, stop);
  if (stop.reached()) return undefined;
  const vertices = sortVertices(inEdges, dense, graph.root);
  const bound = prunes ? pruneInEdges(inEdges, vertices, graph.weights, allowance, stop) : Infinity;
  if (bound === undefined || stop.reached()) return undefined;

  const firstOut = edgeOffsets(inEdges, vertices.inputVertex);
  const edgeCount = firstOut[firstOut.length - 1];
  const instance = new ArrayInstance({
    ...vertices,
    firstOut,
    head: new Int32Array(edgeCount),
    weight: new Float64Array(edgeCount),
    inputEdge: new Int32Array(edgeCount),
  });
  return fillEdges(instance, graph.weights, inEdges, stop) ? { instance, bound } : undefined;
}

export function loadInstance(graph: Graph): ArrayInstance {
  return (loadUntil(graph, false, new Stop()) as Loaded<ArrayInstance>).instance;
}
