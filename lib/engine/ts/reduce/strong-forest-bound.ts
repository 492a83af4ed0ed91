import { type ArrayInstance, NONE } from '../../array-instance.js';
import type { Outcome } from '../../reductions.js';
import type { Poll } from '../poll.js';
import { ForestLoss } from './forest-loss.js';
import type { TsReducer } from './reducer.js';
import { fitsTable } from './table.js';

// The record of a vertex for a colour: the heaviest positive edge below the vertex that enters the colour, the weight
// of the runner-up, that edge's tail (which identifies it), and the heaviest edge below the vertex into the tail.
const BEST = 0;
const SECOND = 1;
const TAIL = 2;
const INTO_TAIL = 3;
const FIELDS = 4;

/** Takes in a child's records. An edge that arrives along two paths must not become its own runner-up. */
function merge(table: Float64Array, own: number, from: number, end: number, child: number, weight: number): void {
  for (let other = from, record = own; other < end; other += FIELDS, record += FIELDS) {
    const best = table[other + BEST];
    if (best <= table[record + SECOND]) continue;
    const tail = table[other + TAIL];
    const intoTail = tail === child ? weight : table[other + INTO_TAIL];
    let second = table[other + SECOND];
    if (tail === table[record + TAIL]) {
      if (intoTail > table[record + INTO_TAIL]) table[record + INTO_TAIL] = intoTail;
    } else if (best > table[record + BEST]) {
      if (table[record + BEST] > second) second = table[record + BEST];
      table[record + BEST] = best;
      table[record + TAIL] = tail;
      table[record + INTO_TAIL] = intoTail;
    } else {
      second = best;
    }
    if (second > table[record + SECOND]) table[record + SECOND] = second;
  }
}

function fillRow(graph: ArrayInstance, weight: Float64Array, vertex: number, table: Float64Array): void {
  const { firstOut, head, color, colorCount } = graph;
  const stride = colorCount * FIELDS;
  const row = vertex * stride;
  for (let record = row + color[vertex] * FIELDS; record < row + stride; record += FIELDS) {
    table[record + BEST] = 0;
    table[record + SECOND] = 0;
    table[record + TAIL] = NONE;
  }
  for (let edge = firstOut[vertex]; edge < firstOut[vertex + 1]; edge++) {
    const child = head[edge];
    const record = row + color[child] * FIELDS;
    if (firstOut[child] < firstOut[child + 1]) {
      const later = (color[child] + 1) * FIELDS;
      merge(table, row + later, child * stride + later, (child + 1) * stride, child, weight[edge]);
    }
    if (weight[edge] <= table[record + SECOND]) continue;
    table[record + SECOND] = Math.min(weight[edge], table[record + BEST]);
    if (weight[edge] <= table[record + BEST]) continue;
    table[record + BEST] = weight[edge];
    table[record + TAIL] = vertex;
    table[record + INTO_TAIL] = -Infinity;
  }
}

function boundOfRow(
  { color, colorCount }: ArrayInstance,
  vertex: number,
  table: Float64Array,
  loss: ForestLoss,
): number {
  const row = vertex * colorCount * FIELDS;
  let sum = 0;
  for (let column = color[vertex] + 1; column < colorCount; column++) {
    const record = row + column * FIELDS;
    const gap = table[record + BEST] - table[record + SECOND];
    sum += table[record + BEST];
    if (gap === 0) continue;
    const tail = table[record + TAIL] | 0;
    const entry = tail === vertex ? 0 : table[row + color[tail] * FIELDS + BEST] - table[record + INTO_TAIL];
    loss.add(column, gap, tail, entry);
  }
  return sum - loss.settle();
}

/**
 * Lowers U(v) to the forest bound minus the loss that ForestLoss proves. The records of a vertex are merged from those
 * of its children, bottom-up. O(km) time, O(kn) space.
 */
export function strongForestBound(reducer: TsReducer, poll: Poll): Outcome {
  const { graph, upper } = reducer;
  const { firstOut, color, colorCount } = graph;
  if (!fitsTable(color.length, colorCount * FIELDS)) return 'too-large';
  const weight = reducer.roundedWeights();
  const table = reducer.scratch.take(color.length * colorCount * FIELDS);
  const loss = new ForestLoss(color, colorCount);
  for (let vertex = color.length - 1; vertex >= 0; vertex--) {
    const degree = firstOut[vertex + 1] - firstOut[vertex];
    if (poll.reachedAfter(degree * colorCount + 1)) return 'stopped';
    if (degree > 0) fillRow(graph, weight, vertex, table);
    upper[vertex] = degree > 0 ? Math.min(upper[vertex], boundOfRow(graph, vertex, table, loss)) : 0;
  }
  return 'done';
}
