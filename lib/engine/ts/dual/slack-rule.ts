// The twin of native/dual/slack_rule.cpp, which has the proof. Two passes, O(m).
import type { DualState } from './dual.js';

export function slackAbove({ graph, gain, bestGain }: DualState, allowance: number): Float64Array {
  const { firstOut, head, color } = graph;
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
  return above;
}

export function slackRule(dual: DualState, cutoff: number): Uint8Array {
  const { gain, bestGain } = dual;
  const { firstOut, head, weight, color } = dual.graph;
  const allowance = (dual.bound - cutoff) * (1 + 1e-9);
  const above = slackAbove(dual, allowance);
  const mayEndAbove = dual.keepsAllTrees ? -Infinity : 0;
  const deleted = new Uint8Array(head.length).fill(1);
  const below = new Float64Array(color.length).fill(Infinity);
  for (let tail = color.length - 1; tail >= 0; tail--) {
    const start = above[tail];
    if (start > allowance) continue;
    let least = Infinity;
    for (let edge = firstOut[tail], end = firstOut[tail + 1]; edge < end; edge++) {
      const slack = bestGain[color[head[edge]]] - gain[edge] + (weight[edge] > mayEndAbove ? 0 : below[head[edge]]);
      deleted[edge] = start + slack > allowance ? 1 : 0;
      if (slack < least) least = slack;
    }
    below[tail] = least;
  }
  return deleted;
}
