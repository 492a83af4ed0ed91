// The twin of native/dual/price.cpp, which argues why the margin covers every rounding error.
import type { Stop } from '../../../support/stop.js';
import { Poll } from '../poll.js';
import type { DualState } from './dual.js';
import { GROUP, type Prices, takeSum } from './prices.js';

const rises = new Float64Array(GROUP);

/** Σ_i max(0, d(head, i) − tail_i), where `tail` has a price for every colour. */
function totalRise({ anchor, color, rowBegin, rowSize }: Prices, tail: Float64Array, head: number): number {
  for (let entry = rowBegin[head], end = entry + rowSize[head]; entry < end; entry++) {
    const rise = anchor[entry] - tail[color[entry]];
    if (rise > 0) rises[entry & (GROUP - 1)] += rise;
  }
  return takeSum(rises);
}

/** Fills in the gains, raises the best gains, and returns a limit on all partial results; Infinity if stopped. */
function computeGains(dual: DualState, reach: number, stop: Stop): number {
  const { prices, colorPrice, gain, bestGain, nearEdges } = dual;
  const { firstOut, head, weight, color } = dual.graph;
  const rowSum = new Float64Array(color.length);
  const tailPrice = new Float64Array(colorPrice.length);
  let largestRowSum = 0;
  for (let vertex = 0; vertex < color.length; vertex++) {
    rowSum[vertex] = totalRise(prices, tailPrice, vertex);
    largestRowSum = Math.max(largestRowSum, rowSum[vertex]);
  }

  const poll = new Poll(stop);
  let nearCount = 0;
  for (let tail = 0; tail < color.length; tail++) {
    const rowEnd = prices.rowBegin[tail] + prices.rowSize[tail];
    for (let entry = prices.rowBegin[tail]; entry < rowEnd; entry++)
      tailPrice[prices.color[entry]] = prices.anchor[entry];
    const end = firstOut[tail + 1];
    for (let edge = firstOut[tail]; edge < end; edge++) {
      const headColor = color[head[edge]];
      const near = colorPrice[headColor] - reach;
      const net = weight[edge] - tailPrice[headColor];
      gain[edge] = net + rowSum[head[edge]];
      if (!(gain[edge] > near)) continue;
      const exact = net + totalRise(prices, tailPrice, head[edge]);
      gain[edge] = exact;
      if (exact > bestGain[headColor]) bestGain[headColor] = exact;
      if (exact > near) nearEdges[nearCount++] = edge;
    }
    for (let entry = prices.rowBegin[tail]; entry < rowEnd; entry++) tailPrice[prices.color[entry]] = 0;
    if (poll.reachedAfter(end - firstOut[tail])) return Infinity;
  }
  dual.nearCount = nearCount;
  return dual.largestWeight + 2 * largestRowSum;
}

/** What hangs below the root if colours may repeat: exact once only a tree is left. */
function boundWithoutColors({ graph: { firstOut, head, weight, color } }: DualState): number {
  const below = new Float64Array(color.length);
  for (let tail = color.length - 1; tail >= 0; tail--) {
    let total = 0;
    for (let edge = firstOut[tail]; edge < firstOut[tail + 1]; edge++)
      total += Math.max(weight[edge] + below[head[edge]], 0);
    below[tail] = total * (1 + (firstOut[tail + 1] - firstOut[tail] + 1) * Number.EPSILON);
  }
  return below[0];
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
  dual.lag = 0;
  for (let color = 1; color < bestGain.length; color++) {
    dual.lag = Math.max(dual.lag, dual.colorPrice[color] - bestGain[color]);
  }
  const roundings = Math.floor(bestGain.length / GROUP) + 7;
  dual.bound = total + Number.EPSILON * bestGain.length * (roundings * magnitude + absoluteTotal);
  dual.isPriced = true;
  return dual.graph.edgeCount() < 2 * bestGain.length ? Math.min(dual.bound, boundWithoutColors(dual)) : dual.bound;
}
