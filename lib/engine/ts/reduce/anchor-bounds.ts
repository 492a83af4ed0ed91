import type { Outcome } from '../../reductions.js';
import type { Poll } from '../poll.js';
import type { TsReducer } from './reducer.js';
import { fitsTable } from './table.js';

/**
 * A tree that holds u holds one of its parents. So the path to u is sure to offer, to each target, the better of u's
 * own edge and the worst offer among its parents. Top-down; O(m) time and O(n) space per column. False if stopped.
 */
function fillAnchors(
  reducer: TsReducer,
  table: Float64Array,
  columns: number,
  columnOf: Int32Array,
  poll: Poll,
): boolean {
  const { vertexCount, firstOut, head, weight } = reducer.live();
  const { first, tail } = reducer.inEdges();
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const end = first[vertex + 1];
    if (poll.reachedAfter(columns * (end - first[vertex] + 1))) return false;
    const row = vertex * columns;
    if (first[vertex] === end) table.fill(-Infinity, row, row + columns);
    else table.copyWithin(row, tail[first[vertex]] * columns, (tail[first[vertex]] + 1) * columns);
    for (let entry = first[vertex] + 1; entry < end; entry++) {
      const above = tail[entry] * columns;
      for (let column = 0; column < columns; column++) {
        if (table[above + column] < table[row + column]) table[row + column] = table[above + column];
      }
    }
    for (let edge = firstOut[vertex]; edge < firstOut[vertex + 1]; edge++) {
      const cell = row + columnOf[head[edge]];
      if (weight[edge] > table[cell]) table[cell] = weight[edge];
    }
  }
  return true;
}

/** L(u,x): every path from the root to u has a vertex with an edge to x of at least this weight. */
export function anchorBounds(reducer: TsReducer, poll: Poll): Outcome {
  const { vertexCount } = reducer.live();
  reducer.anchors = undefined;
  if (!fitsTable(vertexCount, vertexCount)) return 'too-large';
  const table = reducer.anchorCells.take(vertexCount * vertexCount);
  const itself = new Int32Array(vertexCount).map((_, vertex) => vertex);
  if (!fillAnchors(reducer, table, vertexCount, itself, poll)) return 'stopped';
  reducer.anchors = table;
  return 'done';
}

/** A(u,i): the same, for an edge to some vertex of colour i. */
export function colorAnchorBounds(reducer: TsReducer, poll: Poll): Outcome {
  const { vertexCount, colorCount, color } = reducer.live();
  reducer.colorAnchors = undefined;
  if (!fitsTable(vertexCount, colorCount)) return 'too-large';
  const table = reducer.colorAnchorCells.take(vertexCount * colorCount);
  if (!fillAnchors(reducer, table, colorCount, color, poll)) return 'stopped';
  reducer.colorAnchors = table;
  return 'done';
}
