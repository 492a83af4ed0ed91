// The twin of native/dual/dual.{hpp,cpp}, where the bound is proven and the fields are explained.
import type { Stop } from '../../../support/stop.js';
import { MOST_DUAL_ENTRIES } from '../../dual.js';
import { BLOCK } from '../block.js';
import { NONE, type TsInstance } from '../graph/instance.js';
import { reachablePart, type Subgraph } from '../graph/subgraph.js';

export class WorkingEdge {
  flowRow = NONE;
  // A fraction from the start, so that the field is laid out as a double.
  share = 0.5;

  constructor(
    readonly tail: number,
    readonly head: number,
    public edge: number,
    readonly weight: number,
  ) {
    this.share = 0;
  }
}

function lanesOf(graph: TsInstance): number {
  return Math.ceil(graph.colorCount / BLOCK) * BLOCK;
}

export class DualState {
  readonly required: Uint8Array;
  isInfeasible = false;
  step = NaN;
  readonly largestWeight: number;

  readonly lanes: number;
  readonly rangeBegin: Int32Array;
  readonly rangeEnd: Int32Array;
  readonly price: Float64Array;
  readonly trialPrice: Float64Array;
  readonly colorPrice: Float64Array;
  readonly trialColorPrice: Float64Array;

  working: WorkingEdge[] = [];
  workingVertices: number[] = [];
  flow = new Float64Array(0);
  flowRows = 0;
  readonly freeFlowRows: number[] = [];

  isPriced = false;
  bound = Infinity;
  readonly gain: Float64Array;
  readonly nearEdges: Int32Array;
  nearCount = 0;
  readonly bestGain: Float64Array;

  /** Prices of 0 and no flows; the trial values are left to `setStep`. */
  constructor(readonly graph: TsInstance) {
    const { colorCount, weight } = graph;
    this.lanes = lanesOf(graph);
    this.required = new Uint8Array(colorCount);
    this.rangeBegin = new Int32Array(graph.vertexCount()).fill(this.lanes);
    this.rangeEnd = new Int32Array(graph.vertexCount());
    this.price = new Float64Array(graph.vertexCount() * this.lanes);
    this.trialPrice = new Float64Array(this.price.length);
    this.colorPrice = new Float64Array(colorCount);
    this.trialColorPrice = new Float64Array(colorCount);
    this.gain = new Float64Array(weight.length);
    this.nearEdges = new Int32Array(weight.length);
    this.bestGain = new Float64Array(colorCount);
    let largestWeight = 0;
    for (let edge = 0; edge < weight.length; edge++) largestWeight = Math.max(largestWeight, Math.abs(weight[edge]));
    this.largestWeight = largestWeight;
  }

  /** Widens a vertex's range to the lanes `begin` … `end` − 1. Ranges are exact here, where the native ones are whole blocks. */
  include(vertex: number, begin: number, end: number): void {
    if (begin < this.rangeBegin[vertex]) this.rangeBegin[vertex] = begin;
    if (end > this.rangeEnd[vertex]) this.rangeEnd[vertex] = end;
  }

  /** Lets the trial values react to a change of an edge's share. */
  bookShare({ tail, head }: WorkingEdge, change: number, step: number): void {
    const color = this.graph.color[head];
    this.include(tail, this.rangeBegin[head], this.rangeEnd[head]);
    this.include(tail, color, color + 1);
    if (tail !== 0) this.trialPrice[tail * this.lanes + color] += step * change;
    this.trialColorPrice[color] += step * change;
  }
}

/** Adds an edge's share and flows, times `step`, to the trial values. */
export function bookEdge(dual: DualState, edge: WorkingEdge, step: number): void {
  const { lanes, trialPrice, flow } = dual;
  const tailStep = edge.tail === 0 ? 0 : step;
  for (let lane = dual.rangeBegin[edge.head]; lane < dual.rangeEnd[edge.head]; lane++) {
    trialPrice[edge.tail * lanes + lane] += tailStep * flow[edge.flowRow * lanes + lane];
    trialPrice[edge.head * lanes + lane] -= step * flow[edge.flowRow * lanes + lane];
  }
  dual.bookShare(edge, edge.share, step);
}

/** Computes the trial values afresh from the anchors, shares and flows. */
export function setStep(dual: DualState, step: number): void {
  dual.step = step;
  dual.trialPrice.set(dual.price);
  for (let color = 0; color < dual.colorPrice.length; color++)
    dual.trialColorPrice[color] = dual.colorPrice[color] - step;
  for (const edge of dual.working) if (edge.flowRow !== NONE) bookEdge(dual, edge, step);
}

export function listWorkingVertices(dual: DualState): void {
  const isWorking = new Uint8Array(dual.graph.vertexCount());
  for (const { tail, head } of dual.working) isWorking[tail] = isWorking[head] = 1;
  dual.workingVertices = [];
  for (let vertex = 1; vertex < isWorking.length; vertex++)
    if (isWorking[vertex] !== 0) dual.workingVertices.push(vertex);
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

export function startDual(instance: TsInstance, stop: Stop): DualState | undefined {
  const { graph } = reachablePart(instance);
  if (graph.vertexCount() * lanesOf(graph) > MOST_DUAL_ENTRIES || stop.reached()) return undefined;
  const dual = new DualState(graph);
  const { colorPrice } = dual;
  const typicalWeight = openAtBestWeights(dual);
  for (let color = 0; color < colorPrice.length; color++) {
    colorPrice[color] = Math.max(colorPrice[color] - 2 * typicalWeight, 0);
  }
  if (stop.reached()) return undefined;
  setStep(dual, typicalWeight);
  return dual;
}

function carryRowsOver(dual: DualState, result: DualState, { newVertex, newColor, newEdge }: Subgraph): void {
  const copyRow = (source: Float64Array, from: number, target: Float64Array, to: number, oldVertex: number): void => {
    for (let lane = dual.rangeBegin[oldVertex]; lane < dual.rangeEnd[oldVertex]; lane++) {
      const value = source[from * dual.lanes + lane];
      if (value === 0 || newColor[lane] === NONE) continue;
      target[to * result.lanes + newColor[lane]] = value;
      result.include(newVertex[oldVertex], newColor[lane], newColor[lane] + 1);
    }
  };
  for (let old = 1; old < newVertex.length; old++) {
    if (newVertex[old] !== NONE) copyRow(dual.price, old, result.price, newVertex[old], old);
  }
  const kept = dual.working.filter(({ edge }) => newEdge[edge] !== NONE);
  result.flow = new Float64Array(kept.filter(({ flowRow }) => flowRow !== NONE).length * result.lanes);
  for (const old of kept) {
    const edge = new WorkingEdge(newVertex[old.tail], newVertex[old.head], newEdge[old.edge], old.weight);
    result.working.push(edge);
    if (old.flowRow === NONE) continue;
    edge.share = old.share;
    edge.flowRow = result.flowRows++;
    copyRow(dual.flow, old.flowRow, result.flow, edge.flowRow, old.head);
  }
}

/** A copy on fewer edges, without the vertices and colours that fall out of reach. The prices and flows carry over. */
export function restrictDual(dual: DualState, deleted?: Uint8Array, newlyRequired = NONE): DualState {
  const part = reachablePart(dual.graph, deleted);
  const result = new DualState(part.graph);
  result.isInfeasible = dual.isInfeasible;
  for (let old = 0; old < dual.graph.colorCount; old++) {
    const color = part.newColor[old];
    const isRequired = dual.required[old] !== 0 || old === newlyRequired;
    if (color === NONE) {
      result.isInfeasible ||= isRequired;
    } else {
      result.required[color] = Number(isRequired);
      result.colorPrice[color] = dual.colorPrice[old];
    }
  }
  carryRowsOver(dual, result, part);
  listWorkingVertices(result);
  setStep(result, dual.step);
  return result;
}

/** Per vertex: the shares of the edges into it. */
export function vertexShares(dual: DualState): Float64Array {
  const shares = new Float64Array(dual.graph.vertexCount());
  for (const { head, share } of dual.working) shares[head] += share;
  return shares;
}
