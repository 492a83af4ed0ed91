// `require` and `exclude`, as changes to the graph, so that every method and reduction honours them.
import type { Graph } from '../graph/graph.js';
import { LARGEST_WEIGHT, MOST_EDGES, MOST_VERTICES } from '../graph/limits.js';
import { verifyTree } from '../graph/verify-tree.js';
import { badOption } from '../support/check.js';
import { FragtreeError, LimitError } from '../support/errors.js';
import type { SolveOptions } from './options.js';
import type { Tree } from './result.js';

/** A graph without the edges that the constraints rule out. Its vertices keep their numbers. */
export interface Allowed {
  readonly graph: Graph;
  /** Per edge: its number in the caller's graph, unless that is this one. */
  readonly inputEdge?: Int32Array;
  /** Each once, and without the root. */
  readonly required: readonly number[];
}

function hasConstraints({ require, exclude }: SolveOptions): boolean {
  return Boolean(require?.length || exclude?.length);
}

function verticesOf(name: string, list: ArrayLike<number> | undefined, { colors }: Graph): number[] {
  const vertices = [...new Set(Array.from(list ?? []))].sort((a, b) => a - b);
  const unknown = vertices.find((vertex) => vertex >= colors.length);
  if (unknown !== undefined) throw badOption(name, `vertices of the graph, from 0 to ${colors.length - 1},`, unknown);
  return vertices;
}

/**
 * Takes out the excluded vertices, and the rivals of the required ones for their colours. Undefined if the constraints
 * contradict each other. O(n + m).
 */
export function applyConstraints(graph: Graph, options: SolveOptions): Allowed | undefined {
  if (!hasConstraints(options)) return { graph, required: [] };
  const { colors, root, from, to, weights } = graph;
  const required = verticesOf('require', options.require, graph).filter((vertex) => vertex !== root);
  const isBarred = new Uint8Array(colors.length);
  for (const vertex of verticesOf('exclude', options.exclude, graph)) isBarred[vertex] = 1;
  const holders = new Map(required.map((vertex) => [colors[vertex], vertex]));
  for (let vertex = 0; vertex < colors.length; vertex++) {
    if (vertex !== root && (holders.get(colors[vertex]) ?? vertex) !== vertex) isBarred[vertex] = 1;
  }
  if (isBarred[root] || required.some((vertex) => isBarred[vertex])) return undefined;

  const kept = new Int32Array(to.length);
  let count = 0;
  for (let edge = 0; edge < to.length; edge++) if (!(isBarred[from[edge]] || isBarred[to[edge]])) kept[count++] = edge;
  const rest = { from: new Int32Array(count), to: new Int32Array(count), weights: new Float64Array(count) };
  for (let edge = 0; edge < count; edge++) {
    rest.from[edge] = from[kept[edge]];
    rest.to[edge] = to[kept[edge]];
    rest.weights[edge] = weights[kept[edge]];
  }
  return { graph: { ...graph, ...rest }, inputEdge: kept.subarray(0, count), required };
}

/** Checks a tree of the allowed graph against the caller's graph and constraints, trusting only those. */
export function verifyAllowed(graph: Graph, { inputEdge }: Allowed, tree: Int32Array, options: SolveOptions): Tree {
  const { weight, edges } = verifyTree(graph, inputEdge ? tree.map((edge) => inputEdge[edge]) : tree);
  if (!hasConstraints(options)) return { weight, edges };
  const held = new Set([graph.root, ...edges.map(({ to }) => to)]);
  const isHeld = (vertex: number): boolean => held.has(vertex);
  if (Array.from(options.require ?? []).every(isHeld) && !Array.from(options.exclude ?? []).some(isHeld)) {
    return { weight, edges };
  }
  throw new FragtreeError(
    'internal',
    'The solver produced a tree against require or exclude. Please report this graph.',
  );
}

function extended<T extends Int32Array | Float64Array>(values: T, more: readonly number[]): T {
  const longer = new (values.constructor as new (length: number) => T)(values.length + more.length);
  longer.set(values);
  longer.set(more, values.length);
  return longer;
}

/** Hangs a leaf with a colour of its own below each required vertex, by a last edge that weighs `prize`. */
export function withPrizes({ graph, required }: Allowed, prize: number): Graph {
  const { colors, from, to, weights, root } = graph;
  const count = required.length;
  if (prize > LARGEST_WEIGHT || colors.length + count > MOST_VERTICES || to.length + count > MOST_EDGES) {
    throw new LimitError('With its required vertices, the graph passes the limits on vertices, edges or weights');
  }
  const used = new Set(colors);
  const free: number[] = [];
  for (let color = 0; free.length < count; color++) if (!used.has(color)) free.push(color);
  const leaves = required.map((_, index) => colors.length + index);
  return {
    colors: extended(colors, free),
    from: extended(from, required),
    to: extended(to, leaves),
    weights: extended(weights, Array(count).fill(prize)),
    root,
    colorCount: Math.max(graph.colorCount, free[count - 1] + 1),
  };
}

/** The most that the negative edges cost on the cheapest path to a required vertex; Infinity if one is out of reach. */
export function dearestPath({ graph: { colors, from, to, weights, root }, required }: Allowed): number {
  const firstOut = new Int32Array(colors.length).fill(-1);
  const nextOut = new Int32Array(to.length);
  const waitsFor = new Int32Array(colors.length);
  for (let edge = 0; edge < to.length; edge++) {
    nextOut[edge] = firstOut[from[edge]];
    firstOut[from[edge]] = edge;
    waitsFor[to[edge]]++;
  }
  const cost = new Float64Array(colors.length).fill(Infinity);
  cost[root] = 0;
  const ready = [...waitsFor.keys()].filter((vertex) => waitsFor[vertex] === 0);
  for (const tail of ready) {
    for (let edge = firstOut[tail]; edge >= 0; edge = nextOut[edge]) {
      cost[to[edge]] = Math.min(cost[to[edge]], cost[tail] - Math.min(weights[edge], 0));
      if (--waitsFor[to[edge]] === 0) ready.push(to[edge]);
    }
  }
  return required.reduce((most, vertex) => Math.max(most, cost[vertex]), 0);
}
