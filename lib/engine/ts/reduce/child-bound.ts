import type { Outcome } from '../../reductions.js';
import type { Poll } from '../poll.js';
import type { TsReducer } from './reducer.js';

/** Clearing so many cells in a row costs as much as clearing one through an edge. */
const COLORS_PER_SCATTER = 4;

/**
 * Lowers U(v) to the sum, over colours, of the best w(v,x) + U(x) that is positive: v has at most one child of each
 * colour. Bottom-up, so that each vertex profits from its children's new bounds. O(m).
 */
export function childBound(reducer: TsReducer, poll: Poll): Outcome {
  const { firstOut, head, weight, color, colorCount } = reducer.graph;
  const grid = reducer.grid();
  const { upper } = reducer;
  const best = new Float64Array(colorCount);
  for (let vertex = color.length - 1; vertex >= 0; vertex--) {
    const first = firstOut[vertex];
    const end = firstOut[vertex + 1];
    if (poll.reachedAfter(end - first + 1)) return 'stopped';
    const known = upper[vertex];
    let sum = 0;
    let edge = first;
    for (; edge < end && sum < known; edge++) {
      const child = head[edge];
      if (weight[edge] <= best[color[child]] - upper[child]) continue;
      const gain = grid.raise(weight[edge]) + upper[child];
      sum += gain - best[color[child]];
      best[color[child]] = gain;
    }
    if (colorCount < COLORS_PER_SCATTER * (edge - first)) best.fill(0);
    else while (edge > first) best[color[head[--edge]]] = 0;
    if (sum < known) upper[vertex] = sum;
  }
  return 'done';
}
