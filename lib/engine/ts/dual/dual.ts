// The twin of native/dual/dual.{hpp,cpp} and trials.cpp, where the bound is proven and the fields are explained.
import type { Stop } from '../../../support/stop.js';
import { type ArrayInstance, NONE } from '../../array-instance.js';
import { reachablePart } from '../../subgraph.js';
import { GROUP, leastStep, Prices, padded, RowIndex, SHORT_ROW, TURNS } from './prices.js';

const STEP_PER_PRICE = 3;
const MOST_STEPS = 60;
const USUAL_SHARE = 0.3;
const LEAST_CAUTION = 0.03;
const CAUTION_KEPT = 0.45;
const SWEEPS_PER_PACKING = 20;
const DUST = 0.017;

export class WorkingEdge {
  // A fraction from the start, so that the field is laid out as a double.
  share = 0.5;
  firstFlow = 0;
  flowCount = 0;
  rest = 0;

  constructor(
    readonly tail: number,
    readonly head: number,
    public edge: number,
    readonly weight: number,
  ) {
    this.share = 0;
  }
}

export class DualState {
  readonly required: Uint8Array;
  isInfeasible = false;
  keepsAllTrees = false;
  step = NaN;
  unit = NaN;
  readonly largestWeight: number;

  prices: Prices;
  readonly colorPrice: Float64Array;
  readonly trialColorPrice: Float64Array;

  working: WorkingEdge[] = [];
  flow = new Float64Array(0);
  flowSize = 0;
  sweeps = 0;
  sweepsSincePacking = 0;
  turn = 0;
  caution = 3.5;
  work = 0;

  isPriced = false;
  bound = Infinity;
  lag = 0;
  readonly gain: Float64Array;
  readonly nearEdges: Int32Array;
  nearCount = 0;
  readonly bestGain: Float64Array;

  /** Prices of 0 and no flows; the trial values are left to `resetTrials`. */
  constructor(readonly graph: ArrayInstance) {
    const { colorCount, weight } = graph;
    this.required = new Uint8Array(colorCount);
    this.prices = new Prices(graph.vertexCount());
    this.colorPrice = new Float64Array(colorCount);
    this.trialColorPrice = new Float64Array(colorCount);
    this.gain = new Float64Array(weight.length);
    this.nearEdges = new Int32Array(weight.length);
    this.bestGain = new Float64Array(colorCount);
    let largestWeight = 0;
    for (let edge = 0; edge < weight.length; edge++) largestWeight = Math.max(largestWeight, Math.abs(weight[edge]));
    this.largestWeight = largestWeight;
  }
}

/** The further an edge's gain is below its colour's price, the less often the sweeps look at it. */
export function restFor({ step }: DualState, deficit: number): number {
  const far = 12 * deficit;
  return (far > step ? 1 : 0) + (far > 2 * step ? 2 : 0) + (far > 4 * step ? 4 : 0) + (far > 8 * step ? 8 : 0);
}

function resetRowSteps(dual: DualState): void {
  const caution = LEAST_CAUTION + CAUTION_KEPT * (dual.caution - LEAST_CAUTION);
  dual.caution = caution;
  dual.prices.rowStep = vertexShares(dual).map((share) => {
    const root = Math.sqrt((USUAL_SHARE + caution) / (Math.min(share, 1) + caution));
    return dual.step * (root * Math.sqrt(root));
  });
}

/** Computes the steps and the trial values from the anchors, shares and flows. */
function resetTrials(dual: DualState): void {
  const { prices, step, graph } = dual;
  const { rowBegin, rowSize } = prices;
  dual.turn = (dual.turn + 1) % TURNS;
  resetRowSteps(dual);
  prices.trial.set(prices.anchor);
  for (let vertex = 1; vertex < rowBegin.length; vertex++) {
    const stepPerPrice = (STEP_PER_PRICE * prices.rowStep[vertex]) / dual.unit;
    const least = leastStep(prices.rowStep[vertex], rowSize[vertex], graph.colorCount);
    for (let entry = rowBegin[vertex], end = entry + rowSize[vertex]; entry < end; entry++) {
      prices.step[entry] = Math.min(least + stepPerPrice * prices.anchor[entry], MOST_STEPS * step);
    }
  }
  for (let color = 0; color < graph.colorCount; color++) dual.trialColorPrice[color] = dual.colorPrice[color] - step;
  const tail = new RowIndex(prices, graph.colorCount, step);
  for (const edge of dual.working) {
    if (edge.share === 0) continue;
    tail.turnTo(edge.tail);
    for (let place = 0, count = Math.min(rowSize[edge.head], edge.flowCount); place < count; place++) {
      const entry = rowBegin[edge.head] + place;
      const flow = dual.flow[edge.firstFlow + place];
      prices.trial[entry] -= prices.step[entry] * flow;
      tail.addFlow(entry, flow, dual.turn);
    }
    tail.add(graph.color[edge.head], edge.share);
    dual.trialColorPrice[graph.color[edge.head]] += step * edge.share;
  }
}

/**
 * Copies the entries that stay into a fresh pool, and the flows to match. `result.working` holds the
 * edges that stay, in the new numbers but with their old flows. The two duals may be the same.
 */
function carryRowsOver(dual: DualState, result: DualState, oldVertex: ArrayLike<number>, newColor: Int32Array): void {
  const { prices: old, flow: oldFlow } = dual;
  const prices = new Prices(oldVertex.length);
  const shared = result.working.filter(({ share }) => share !== 0);
  const newPlace = new Int32Array(old.size).fill(NONE);
  for (const { head, firstFlow, flowCount } of shared) {
    if (old.rowSize[oldVertex[head]] > SHORT_ROW) continue;
    for (let place = 0, count = Math.min(old.rowSize[oldVertex[head]], flowCount); place < count; place++) {
      if (oldFlow[firstFlow + place] > 0) newPlace[old.rowBegin[oldVertex[head]] + place] = 0;
    }
  }
  prices.extend(old.size - GROUP);
  prices.size = GROUP;
  for (let vertex = 1; vertex < oldVertex.length; vertex++) {
    const least = old.rowSize[oldVertex[vertex]] > SHORT_ROW ? DUST * dual.step : 0;
    let size = 0;
    for (
      let entry = old.rowBegin[oldVertex[vertex]], end = entry + old.rowSize[oldVertex[vertex]];
      entry < end;
      entry++
    ) {
      const color = newColor[old.color[entry]];
      const stays = (old.anchor[entry] > least || newPlace[entry] === 0) && color !== NONE;
      newPlace[entry] = stays ? size : NONE;
      if (!stays) continue;
      prices.color[prices.size + size] = color;
      prices.anchor[prices.size + size++] = old.anchor[entry];
    }
    prices.rowBegin[vertex] = prices.size;
    prices.rowSize[vertex] = size;
    prices.rowCapacity[vertex] = padded(size);
    prices.size += padded(size);
  }
  result.prices = prices;
  result.flow = new Float64Array(shared.reduce((sum, { head }) => sum + prices.rowCapacity[head], 0));
  result.flowSize = 0;
  for (const edge of result.working) {
    const { head, firstFlow, flowCount } = edge;
    edge.firstFlow = result.flowSize;
    edge.flowCount = edge.share === 0 ? 0 : prices.rowCapacity[head];
    if (edge.share === 0) continue;
    result.flowSize += edge.flowCount;
    for (let place = 0, count = Math.min(old.rowSize[oldVertex[head]], flowCount); place < count; place++) {
      const target = newPlace[old.rowBegin[oldVertex[head]] + place];
      if (target !== NONE) result.flow[edge.firstFlow + target] = oldFlow[firstFlow + place];
    }
  }
}

function countTo(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let number = 0; number < count; number++) numbers[number] = number;
  return numbers;
}

/** Every so many sweeps, it also drops the entries that matter least. */
export function setStep(dual: DualState, step: number): void {
  dual.step = step;
  if (dual.sweepsSincePacking >= SWEEPS_PER_PACKING) {
    dual.sweepsSincePacking = 0;
    carryRowsOver(dual, dual, countTo(dual.graph.vertexCount()), countTo(dual.graph.colorCount));
  }
  resetTrials(dual);
}

/** Sets each colour's price to its best weight, and returns the scale on which edges compete. */
function openAtBestWeights({ graph, colorPrice }: DualState): number {
  const total = new Float64Array(graph.colorCount);
  const count = new Int32Array(graph.colorCount);
  for (let edge = 0; edge < graph.edgeCount(); edge++) {
    const color = graph.color[graph.head[edge]];
    if (graph.weight[edge] > colorPrice[color]) colorPrice[color] = graph.weight[edge];
    total[color] += graph.weight[edge];
    count[color]++;
  }
  const leadOf = (best: number, color: number): number => {
    const lead = best - total[color] / count[color];
    return lead > 1e-4 * best ? Math.min(best, lead) : best;
  };
  const leads = colorPrice.map(leadOf).filter((lead) => lead > 0);
  return leads.sort()[leads.length >> 1] ?? 1;
}

export function startDual(instance: ArrayInstance, stop: Stop, keepsAllTrees: boolean): DualState | undefined {
  const { graph } = reachablePart(instance);
  if (stop.reached()) return undefined;
  const dual = new DualState(graph);
  const { colorPrice } = dual;
  const typicalWeight = openAtBestWeights(dual);
  for (let color = 0; color < colorPrice.length; color++) {
    colorPrice[color] = Math.max(colorPrice[color] - 2.4 * typicalWeight, 0);
  }
  dual.keepsAllTrees = keepsAllTrees;
  dual.unit = dual.step = typicalWeight;
  return dual;
}

/** A copy on fewer edges, without the vertices and colours that fall out of reach. The prices and flows carry over. */
export function restrictDual(dual: DualState, deleted: Uint8Array, newlyRequired: readonly number[] = []): DualState {
  const part = reachablePart(dual.graph, deleted);
  const result = new DualState(part.graph);
  result.step = dual.step;
  result.unit = dual.unit;
  result.turn = dual.turn;
  result.caution = dual.caution;
  result.keepsAllTrees = dual.keepsAllTrees;
  result.isInfeasible = dual.isInfeasible;
  const required = dual.required.slice();
  for (const color of newlyRequired) required[color] = 1;
  for (let old = 0; old < dual.graph.colorCount; old++) {
    const color = part.newColor[old];
    const isRequired = required[old] !== 0;
    if (color === NONE) {
      result.isInfeasible ||= isRequired;
    } else {
      result.required[color] = Number(isRequired);
      result.colorPrice[color] = dual.colorPrice[old];
    }
  }
  const { newVertex, newEdge } = part;
  for (const { tail, head, edge, weight, share, firstFlow, flowCount, rest } of dual.working) {
    if (newEdge[edge] === NONE) continue;
    const copy = new WorkingEdge(newVertex[tail], newVertex[head], newEdge[edge], weight);
    copy.share = share;
    copy.firstFlow = firstFlow;
    copy.flowCount = flowCount;
    copy.rest = rest;
    result.working.push(copy);
  }
  const oldVertex = countTo(newVertex.length).filter((old) => newVertex[old] !== NONE);
  carryRowsOver(dual, result, oldVertex, part.newColor);
  return result;
}

/** Per vertex: the shares of the edges into it. */
export function vertexShares(dual: DualState): Float64Array {
  const shares = new Float64Array(dual.graph.vertexCount());
  for (const { head, share } of dual.working) shares[head] += share;
  return shares;
}
