import type { Graph } from '../graph/graph.js';
import type { Stop } from '../support/stop.js';

/**
 * The working copy of a graph, in the form that every kernel relies on:
 * - vertices are in topological order (tail < head), and the root is vertex 0, alone in colour 0;
 * - colours are 0 … colorCount − 1, and all are in use;
 * - edges are sorted by tail, then by head. None enters the root, stays within a colour or doubles another.
 */
export interface InstanceArrays {
  readonly colorCount: number;
  /** Whether colours rise along every edge. Vertices are then sorted by colour, too. */
  readonly ordered: boolean;
  readonly color: Int32Array;
  readonly inputVertex: Int32Array;
  /** Per colour: the caller's number. */
  readonly inputColor: Int32Array;
  /** The edges leaving v are firstOut[v] … firstOut[v + 1] − 1. */
  readonly firstOut: Int32Array;
  readonly head: Int32Array;
  readonly weight: Float64Array;
  readonly inputEdge: Int32Array;
}

/** A graph that lives inside an engine. Whoever loads it must dispose of it. */
export interface Instance {
  edgeCount(): number;
  /** Its present state, to be read before the next kernel changes it. */
  arrays(): InstanceArrays;
  dispose(): void;
}

export interface Loaded<I extends Instance> {
  readonly instance: I;
  /** No tree weighs more. Infinity without pruning. */
  readonly bound: number;
}

export interface InstanceKernels<I extends Instance> {
  load(graph: Graph): I;
  /** The same, or undefined if stopped. If it `prunes`, edges whose branch loses at least `allowance`, or 0, are left out. */
  loadUntil(graph: Graph, prunes: boolean, stop: Stop, allowance?: number): Loaded<I> | undefined;
}
