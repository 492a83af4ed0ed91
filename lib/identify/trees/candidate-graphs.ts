import type { ScoredGraph, Subgraph } from '../../engine/chemistry-kernels.js';
import type { Graph } from '../../graph/graph.js';
import { LimitError } from '../../support/errors.js';
import type { Stop } from '../../support/stop.js';
import type { Scene } from '../scoring/term.js';
import type { Entry } from './proof.js';

export const MOST_EDGES = 5_000_000;

/** A graph for the solver. A tree's weight plus `graph.rootScore` is its candidate's score. */
export interface CandidateGraph {
  readonly graph: Graph;
  /** Per vertex of the graph: the spectrum's vertex, or −1 for the super-root. */
  readonly vertices: Int32Array;
}

export function tooManyEdges(candidates: number): LimitError {
  const advice = candidates > 1 ? 'use the strategy candidates, or lower' : 'lower';
  return new LimitError(`The graph has more than ${MOST_EDGES} edges; ${advice} ppm or maxPeaks`);
}

/** Undefined if the time ran out. */
export function extractGraph(graph: ScoredGraph, entries: readonly Entry[], stop: Stop): Subgraph | undefined {
  const subgraph = graph.extract(
    Int32Array.from(entries, ({ tree }) => tree.root),
    MOST_EDGES,
    stop,
  );
  if (subgraph !== undefined || stop.reached()) return subgraph;
  throw tooManyEdges(entries.length);
}

/** The roots have colour 0, and colours rise as peaks get lighter. */
function colorsOf({ vertices: { peakOf, firstRoot }, colors, colorCount }: Scene, vertices: Int32Array): Int32Array {
  return vertices.map((vertex) => (vertex < firstRoot ? colorCount - colors[peakOf[vertex]] : 0));
}

export function toCandidateGraph(scene: Scene, entry: Entry, subgraph: Subgraph): CandidateGraph {
  const { vertices, from, to, weights } = subgraph;
  const colorCount = scene.colorCount + 1;
  return {
    graph: { colors: colorsOf(scene, vertices), from, to, weights, root: 0, colorCount, rootScore: entry.own },
    vertices,
  };
}

/**
 * The union of the entries' graphs below a super-root; entry i is vertex i + 1. Their roots share a colour, so a tree
 * picks one. All edges from the super-root are raised alike until they are positive, so that it does pick one.
 */
export function globalGraph(scene: Scene, entries: readonly Entry[], subgraph: Subgraph): CandidateGraph {
  const prefixed = <T extends Int32Array | Float64Array>(Type: new (size: number) => T, head: number[], tail: T): T => {
    const all = new Type(head.length + tail.length);
    all.set(head);
    all.set(tail, head.length);
    return all;
  };
  const next = (numbers: Int32Array): Int32Array => numbers.map((number) => number + 1);
  const rootScore = entries.reduce((least, { own }) => Math.min(least, own), Infinity) - 1;
  const graph = {
    colors: prefixed<Int32Array>(Int32Array, [0], next(colorsOf(scene, subgraph.vertices))),
    from: prefixed<Int32Array>(
      Int32Array,
      entries.map(() => 0),
      next(subgraph.from),
    ),
    to: prefixed<Int32Array>(
      Int32Array,
      entries.map((_, place) => place + 1),
      next(subgraph.to),
    ),
    weights: prefixed<Float64Array>(
      Float64Array,
      entries.map(({ own }) => own - rootScore),
      subgraph.weights,
    ),
    root: 0,
    colorCount: scene.colorCount + 2,
    rootScore,
  };
  return { graph, vertices: prefixed<Int32Array>(Int32Array, [-1], subgraph.vertices) };
}
