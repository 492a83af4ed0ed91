// The twin of native/dual/slack_rule.cpp, which has the proof. Two passes, O(m).
import type { DualState } from './dual.js';

/** Marks the edges that no lean tree heavier than `cutoff` uses. Needs a pricing. */
export function slackRule({ graph, bound, gain, bestGain }: DualState, cutoff: number): Uint8Array {
  const { firstOut, head, weight, color } = graph;
  const allowance = (bound - cutoff) * (1 + 1e-9);

  const above = new Float64Array(color.length).fill(Infinity);
  above[0] = 0;
  for (let tail = 0; tail < color.length; tail++) {
    const start = above[tail];
    if (start > allowance) continue;
    for (let edge = firstOut[tail], end = firstOut[tail + 1]; edge < end; edge++) {
      const slack = start + (bestGain[color[head[edge]]] - gain[edge]);
      if (slack < above[head[edge]]) above[head[edge]] = slack;
    }
  }

  const deleted = new Uint8Array(head.length).fill(1);
  const below = new Float64Array(color.length).fill(Infinity);
  for (let tail = color.length - 1; tail >= 0; tail--) {
    const start = above[tail];
    if (start > allowance) continue;
    let least = Infinity;
    for (let edge = firstOut[tail], end = firstOut[tail + 1]; edge < end; edge++) {
      const slack = bestGain[color[head[edge]]] - gain[edge] + (weight[edge] > 0 ? 0 : below[head[edge]]);
      deleted[edge] = start + slack > allowance ? 1 : 0;
      if (slack < least) least = slack;
    }
    below[tail] = least;
  }
  return deleted;
}
