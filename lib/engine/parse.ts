import type { Graph } from '../graph/graph.js';

/** The vertex and edge lines of a graph file, up to the first one that is wrong in any way. */
export interface GraphRows extends Pick<Graph, 'colors' | 'from' | 'to' | 'weights'> {
  /** Good rows, vertices and edges together. Vertices without a row have the colour −1. */
  readonly count: number;
  /** Where the next row starts, or the length of the text. */
  readonly offset: number;
  /** Whether all rows were there, and form no cycle. */
  readonly isSound: boolean;
}

/** Stands apart from `Engine`, so that reading a file loads no solver. The root alone may have the colour `colorCount`. */
export type ReadGraphRows = (text: Uint8Array, vertexCount: number, edgeCount: number, colorCount: number) => GraphRows;
