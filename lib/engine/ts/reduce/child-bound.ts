import type { Outcome } from '../../reductions.js';
import type { Poll } from './poll.js';
import type { TsReducer } from './reducer.js';

/**
 * Lowers U(v) to the sum, over colours, of the best w(v,x) + U(x) that is positive: v has at most one child of each
 * colour. Bottom-up, so that each vertex profits from its children's new bounds. O(m).
 */
export function childBound(reducer: TsReducer, poll: Poll): Outcome {
  const { firstOut, head, color, colorCount } = reducer.graph;
  const { weight } = reducer.rounded();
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
      const gain = weight[edge] + upper[child];
      if (gain <= best[color[child]]) continue;
      sum += gain - best[color[child]];
      best[color[child]] = gain;
    }
    while (edge > first) best[color[head[--edge]]] = 0;
    if (sum < known) upper[vertex] = sum;
  }
  return 'done';
}
