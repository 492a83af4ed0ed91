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

export function isBlank(byte: number): boolean {
  return byte === 0x20 || byte === 0x09;
}

export function isLineEnd(byte: number): boolean {
  return byte === 0x0a || byte === 0x0d;
}

/** Where the first row at or after a place starts, or the length of the text. */
export function rowStart(text: Uint8Array, offset: number): number {
  let at = offset;
  while (at < text.length && (isLineEnd(text[at]) || isBlank(text[at]))) at++;
  return at;
}
