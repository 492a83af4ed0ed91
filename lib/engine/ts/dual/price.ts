// The twin of native/dual/price.cpp, which argues why the margin covers every rounding error.
import type { Stop } from '../../../support/stop.js';
import { BLOCK, clearBlock, sumOfBlock } from '../block.js';
import { Poll } from '../poll.js';
import type { DualState } from './dual.js';

const rises = new Float64Array(BLOCK);

/** Σ_i max(0, d(head, i) − d(tail, i)) */
function totalRise(dual: DualState, tail: number, head: number): number {
  const { price, lanes } = dual;
  clearBlock(rises);
  for (let lane = dual.rangeBegin[head], end = dual.rangeEnd[head]; lane < end; lane++) {
    const rise = price[head * lanes + lane] - price[tail * lanes + lane];
    if (rise > 0) rises[lane & (BLOCK - 1)] += rise;
  }
  return sumOfBlock(rises);
}

/** Fills in the gains, raises the best gains, and returns a limit on all partial results; Infinity if stopped. */
function computeGains(dual: DualState, reach: number, stop: Stop): number {
  const { price, lanes, colorPrice, gain, bestGain, nearEdges } = dual;
  const { firstOut, head, weight, color } = dual.graph;
  const rowSum = new Float64Array(color.length);
  let largestRowSum = 0;
  for (let vertex = 0; vertex < color.length; vertex++) {
    rowSum[vertex] = totalRise(dual, 0, vertex);
    largestRowSum = Math.max(largestRowSum, rowSum[vertex]);
  }

  const poll = new Poll(stop);
  let nearCount = 0;
  for (let tail = 0; tail < color.length; tail++) {
    const end = firstOut[tail + 1];
    for (let edge = firstOut[tail]; edge < end; edge++) {
      const headColor = color[head[edge]];
      const near = colorPrice[headColor] - reach;
      const net = weight[edge] - price[tail * lanes + headColor];
      gain[edge] = net + rowSum[head[edge]];
      if (!(gain[edge] > near)) continue;
      const exact = net + totalRise(dual, tail, head[edge]);
      gain[edge] = exact;
      if (exact > bestGain[headColor]) bestGain[headColor] = exact;
      if (exact > near) nearEdges[nearCount++] = edge;
    }
    if (poll.reachedAfter(end - firstOut[tail])) return Infinity;
  }
  dual.nearCount = nearCount;
  return dual.largestWeight + 2 * largestRowSum;
}

export function priceEdges(dual: DualState, reach: number, stop: Stop): number {
  const { bestGain } = dual;
  dual.isPriced = false;
  if (dual.isInfeasible) return -Infinity;
  for (let color = 1; color < bestGain.length; color++) {
    const bestEstimate = dual.colorPrice[color] - reach;
    bestGain[color] = dual.required[color] !== 0 ? bestEstimate : Math.max(bestEstimate, 0);
  }
  const magnitude = computeGains(dual, reach, stop);
  if (!(magnitude < Infinity)) return Infinity;

  let total = 0;
  let absoluteTotal = 0;
  for (const best of bestGain) {
    total += best;
    absoluteTotal += Math.abs(best);
  }
  const roundings = dual.lanes / BLOCK + 7;
  dual.bound = total + Number.EPSILON * bestGain.length * (roundings * magnitude + absoluteTotal);
  dual.isPriced = true;
  return dual.bound;
}
