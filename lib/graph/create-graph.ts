import { badOption, describeValue } from '../support/check.js';
import { InputError } from '../support/errors.js';
import { describeCycle, findCycle } from './find-cycle.js';
import type { Graph } from './graph.js';
import { checkLimit, LARGEST_WEIGHT, MOST_COLORS, MOST_EDGES, MOST_VERTICES } from './limits.js';

/** Plain or typed arrays. Vertices are numbered from 0, and edge `e` runs from `from[e]` to `to[e]`. */
export interface GraphInput {
  /** The colour of each vertex: any integers from 0. */
  readonly colors: ArrayLike<number>;
  readonly from: ArrayLike<number>;
  readonly to: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
  /** Vertex 0 by default. */
  readonly root?: number;
}

function checkShape(input: GraphInput): void {
  if (typeof input !== 'object' || input === null) {
    throw badOption('the graph', 'an object with colors, from, to and weights', input);
  }
  for (const name of ['colors', 'from', 'to', 'weights'] as const) {
    const values: unknown = input[name];
    const isTyped = ArrayBuffer.isView(values) && 'length' in values;
    if (!isTyped && !Array.isArray(values)) throw badOption(name, 'an array or a typed array', values);
  }
  const { colors, from, to, weights } = input;
  checkLimit('vertices', colors.length, MOST_VERTICES);
  checkLimit('edges', from.length, MOST_EDGES);
  if (colors.length === 0) throw new InputError('The graph has no vertices: colors needs an entry for the root');
  if (to.length !== from.length || weights.length !== from.length) {
    const lengths = `${from.length}, ${to.length} and ${weights.length}`;
    throw new InputError(`Expected one entry per edge in from, to and weights, but their lengths are ${lengths}`);
  }
}

function isIndex(value: unknown, count: number): value is number {
  return typeof value === 'number' && (value | 0) === value && value >= 0 && value < count;
}

function badIndex(name: string, kind: string, count: number, value: unknown): InputError {
  return new InputError(`Expected a ${kind} from 0 to ${count - 1} for ${name}, but received ${describeValue(value)}`);
}

function copyIndices(name: string, values: ArrayLike<unknown>, kind: string, count: number): Int32Array {
  const copy = new Int32Array(values.length);
  for (let index = 0; index < copy.length; index++) {
    const value = values[index];
    if (!isIndex(value, count)) throw badIndex(`${name}[${index}]`, kind, count, value);
    copy[index] = value;
  }
  return copy;
}

function copyWeights(values: ArrayLike<unknown>): Float64Array {
  const copy = new Float64Array(values.length);
  for (let edge = 0; edge < copy.length; edge++) {
    const value = values[edge];
    if (typeof value !== 'number' || !(Math.abs(value) <= LARGEST_WEIGHT)) {
      const expected = `a finite number within ±${LARGEST_WEIGHT}`;
      throw new InputError(`Expected ${expected} for weights[${edge}], but received ${describeValue(value)}`);
    }
    copy[edge] = value;
  }
  return copy;
}

/**
 * Checks and copies a graph. Any acyclic graph will do: parallel edges, edges within a colour, unreachable vertices and
 * unused colours are all fine.
 *
 * @throws InputError for a cycle, a weight that is not finite, or a number out of range; LimitError past the size limits.
 * @example createGraph({ colors: [0, 1, 1], from: [0, 0], to: [1, 2], weights: [1.5, 2] })
 */
export function createGraph(input: GraphInput): Graph {
  checkShape(input);
  const colors = copyIndices('colors', input.colors, 'colour', MOST_COLORS);
  const root = input.root ?? 0;
  if (!isIndex(root, colors.length)) throw badIndex('root', 'vertex', colors.length, root);
  const graph = {
    colors,
    from: copyIndices('from', input.from, 'vertex', colors.length),
    to: copyIndices('to', input.to, 'vertex', colors.length),
    weights: copyWeights(input.weights),
    root,
    colorCount: colors.reduce((largest, color) => Math.max(largest, color)) + 1,
  };
  const cycle = findCycle(colors.length, graph);
  if (cycle !== undefined) throw new InputError(describeCycle(graph, cycle));
  return graph;
}
