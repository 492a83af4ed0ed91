import type { Outcome } from '../../reductions.js';
import type { Poll } from '../poll.js';
import type { TsReducer } from './reducer.js';
import { fitsTable } from './table.js';

/**
 * Lowers U(v) to the sum, over colours, of the heaviest positive edge below v that enters the colour: a tree enters
 * each colour at most once. A vertex's row of heaviest edges is the maximum of its children's rows and its own edges.
 * O(km) time, O(kn) space.
 */
export function forestBound(reducer: TsReducer, poll: Poll): Outcome {
  const { firstOut, head, weight, color, colorCount, ordered } = reducer.graph;
  if (!fitsTable(color.length, colorCount)) return 'too-large';
  const grid = reducer.grid();
  const { upper } = reducer;
  const heaviest = reducer.scratch.take(color.length * colorCount);
  const best = new Float64Array(colorCount);
  for (let vertex = color.length - 1; vertex >= 0; vertex--) {
    const end = firstOut[vertex + 1];
    if (poll.reachedAfter((end - firstOut[vertex] + 1) * colorCount)) return 'stopped';
    for (let edge = firstOut[vertex]; edge < end; edge++) {
      const child = head[edge];
      if (weight[edge] > best[color[child]]) best[color[child]] = weight[edge];
      const row = child * colorCount;
      for (let column = ordered ? color[child] + 1 : 0; column < colorCount; column++) {
        if (heaviest[row + column] > best[column]) best[column] = heaviest[row + column];
      }
    }
    let sum = 0;
    for (let column = ordered ? color[vertex] + 1 : 0; column < colorCount; column++) {
      sum += grid.raise(best[column]);
      heaviest[vertex * colorCount + column] = best[column];
      best[column] = 0;
    }
    if (sum < upper[vertex]) upper[vertex] = sum;
  }
  return 'done';
}
