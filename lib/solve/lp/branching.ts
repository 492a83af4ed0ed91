import type { Network } from './network.js';
import { type Decisions, FORBIDDEN, FORCED, FREE } from './safe-bound.js';

/** A set of trees: those of its parent that use the forced vertex and avoid the forbidden ones. */
export interface Node {
  readonly parent?: Node;
  readonly forced?: number;
  readonly forbidden: readonly number[];
  bound: number;
}

export function decisionsAt(node: Node, { color }: Network): Decisions {
  const decisions = new Uint8Array(color.length);
  const forcedColors = new Set<number>();
  for (let step: Node | undefined = node; step !== undefined; step = step.parent) {
    for (const vertex of step.forbidden) decisions[vertex] = FORBIDDEN;
    if (step.forced === undefined) continue;
    decisions[step.forced] = FORCED;
    forcedColors.add(color[step.forced]);
  }
  return decisions.map((decision, vertex) =>
    decision === FREE && forcedColors.has(color[vertex]) ? FORBIDDEN : decision,
  );
}

const INTEGRALITY = 1e-6;

/** Per vertex: the largest size of a weight at it, among the edges between vertices that are not forbidden. */
function weightSizes({ color, firstOut, head, weight }: Network, decisions: Decisions): Float64Array {
  const size = new Float64Array(color.length);
  for (let tail = 0; tail < color.length; tail++) {
    for (let edge = firstOut[tail]; edge < firstOut[tail + 1] && decisions[tail] !== FORBIDDEN; edge++) {
      if (decisions[head[edge]] === FORBIDDEN) continue;
      size[tail] = Math.max(size[tail], Math.abs(weight[edge]));
      size[head[edge]] = Math.max(size[head[edge]], Math.abs(weight[edge]));
    }
  }
  return size;
}

function bestFree(score: Float64Array, decisions: Decisions, least: number): number | undefined {
  let best: number | undefined;
  for (let vertex = 1; vertex < score.length; vertex++) {
    if (decisions[vertex] === FREE && score[vertex] > (best === undefined ? least : score[best])) best = vertex;
  }
  return best;
}

/**
 * The most fractional free vertex. If there is none, the bound stays open through rounding alone, and the free vertex
 * with the largest weights is the likeliest cause. Undefined once every vertex is decided.
 */
export function branchingVertex(network: Network, values: Float64Array, decisions: Decisions): number | undefined {
  const fraction = values.map((value) => Math.min(value, 1 - value));
  return bestFree(fraction, decisions, INTEGRALITY) ?? bestFree(weightSizes(network, decisions), decisions, -1);
}
