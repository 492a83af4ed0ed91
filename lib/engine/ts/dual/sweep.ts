// The twin of native/dual/sweep.cpp, which explains the method of multipliers. O(k) per working edge.
import type { Stop } from '../../../support/stop.js';
import { MOST_DUAL_ENTRIES } from '../../dual.js';
import { BLOCK, clearBlock, sumOfBlock } from '../block.js';
import { NONE } from '../graph/instance.js';
import type { DualState, WorkingEdge } from './dual.js';

const payment = new Float64Array(BLOCK);

function takeFlowRow(dual: DualState): number {
  const free = dual.freeFlowRows.pop();
  if (free !== undefined) return free;
  const needed = (dual.flowRows + 1) * dual.lanes;
  if (needed > MOST_DUAL_ENTRIES) return NONE;
  if (needed > dual.flow.length) {
    const larger = new Float64Array(Math.min(2 * needed, MOST_DUAL_ENTRIES));
    larger.set(dual.flow);
    dual.flow = larger;
  }
  return dual.flowRows++;
}

/** A colour may stay empty, so its price stops at 0, unless a branch requires it. */
function goingRate(dual: DualState, color: number): number {
  const trial = dual.trialColorPrice[color];
  return trial > 0 || dual.required[color] !== 0 ? trial : 0;
}

/** Adds up in `payment` the lanes that pull harder than `level`, and returns how many they are. */
function collectPayers(pull: Float64Array, begin: number, end: number, level: number): number {
  clearBlock(payment);
  let count = 0;
  for (let lane = begin; lane < end; lane++) {
    if (pull[lane] > level) {
      payment[lane & (BLOCK - 1)] += pull[lane];
      count++;
    }
  }
  return count;
}

/** Sets an edge's share, gives each lane the flow that it pulls for as far as the share allows, and lets prices react. */
function carry(dual: DualState, edge: WorkingEdge, share: number, pull: Float64Array, tailStep: number): void {
  const { lanes, step, trialPrice, flow } = dual;
  const softness = 1 / (tailStep + step);
  const [tail, head, row] = [edge.tail * lanes, edge.head * lanes, edge.flowRow * lanes];
  for (let lane = dual.rangeBegin[edge.head], end = dual.rangeEnd[edge.head]; lane < end; lane++) {
    const wanted = pull[lane] * softness;
    const next = wanted > 0 ? (wanted < share ? wanted : share) : 0;
    const change = next - flow[row + lane];
    if (change === 0) continue;
    flow[row + lane] = next;
    trialPrice[tail + lane] += tailStep * change;
    trialPrice[head + lane] -= step * change;
  }
  dual.bookShare(edge, share - edge.share, step);
  edge.share = share;
  if (share === 0) {
    dual.freeFlowRows.push(edge.flowRow);
    edge.flowRow = NONE;
  }
}

function updateEdge(dual: DualState, edge: WorkingEdge, pull: Float64Array): void {
  const { lanes, trialPrice, flow } = dual;
  const color = dual.graph.color[edge.head];
  const begin = dual.rangeBegin[edge.head];
  const end = dual.rangeEnd[edge.head];
  const [tail, head, row] = [edge.tail * lanes, edge.head * lanes, edge.flowRow * lanes];
  const tailStep = edge.tail === 0 ? 0 : dual.step;
  const stiffness = tailStep + dual.step;
  const oldLevel = stiffness * edge.share;
  const surplus = edge.weight - Math.max(trialPrice[tail + color], 0) - goingRate(dual, color) + oldLevel;

  for (let lane = begin; lane < end; lane++) {
    const headPrice = trialPrice[head + lane];
    const tailPrice = trialPrice[tail + lane];
    const rise = (headPrice > 0 ? headPrice : 0) - (tailPrice > 0 ? tailPrice : 0);
    pull[lane] = row < 0 ? rise : rise + stiffness * flow[row + lane];
  }
  const payers = collectPayers(pull, begin, end, oldLevel);
  let level = Math.max(surplus + sumOfBlock(payment), 0);
  if (edge.flowRow === NONE) {
    if (!(level > 0)) return;
    edge.flowRow = takeFlowRow(dual);
    if (edge.flowRow === NONE) return;
  }
  if (begin < end) {
    const nextPayers = collectPayers(pull, begin, end, level / (1 + payers));
    level = Math.max(surplus + sumOfBlock(payment), 0) / (1 + nextPayers);
  }
  carry(dual, edge, level / stiffness, pull, tailStep);
}

function moveAnchors(dual: DualState): void {
  const { lanes, price, trialPrice, colorPrice, trialColorPrice } = dual;
  for (const vertex of dual.workingVertices) {
    const end = vertex * lanes + dual.rangeEnd[vertex];
    for (let entry = vertex * lanes + dual.rangeBegin[vertex]; entry < end; entry++) {
      const excess = trialPrice[entry] - price[entry];
      const anchor = trialPrice[entry] > 0 ? trialPrice[entry] : 0;
      price[entry] = anchor;
      trialPrice[entry] = anchor + excess;
    }
  }
  for (let color = 1; color < colorPrice.length; color++) {
    const excess = trialColorPrice[color] - colorPrice[color];
    colorPrice[color] = goingRate(dual, color);
    trialColorPrice[color] = colorPrice[color] + excess;
  }
}

export function sweep(dual: DualState, count: number, stop: Stop): void {
  const pull = new Float64Array(dual.lanes);
  for (let done = 0; done < count && !stop.reached(); done++) {
    for (const edge of dual.working) updateEdge(dual, edge, pull);
    moveAnchors(dual);
  }
}
