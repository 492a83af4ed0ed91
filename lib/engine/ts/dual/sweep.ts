// The twin of native/dual/sweep.cpp, which explains the method of multipliers.
import type { Stop } from '../../../support/stop.js';
import { NONE } from '../../array-instance.js';
import { MOST_DUAL_ENTRIES } from '../../dual.js';
import { type DualState, restFor, type WorkingEdge } from './dual.js';
import { GROUP, RowIndex, takeSum, withRoom } from './prices.js';

const EDGES_PER_COLOR_FOR_REST = 3;
const WORK_PER_VISIT = 36;
const PASSES_WITH_SHARE = 3;
const SWEEPS_PER_TURN = 4;

const pullSum = new Float64Array(GROUP);
const stiffnessSum = new Float64Array(GROUP);

function positive(value: number): number {
  return value > 0 ? value : 0;
}

/** A colour may stay empty, so its price stops at 0, unless a branch requires it. */
function goingRate(dual: DualState, color: number): number {
  const trial = dual.trialColorPrice[color];
  return dual.required[color] !== 0 ? trial : positive(trial);
}

class Sweeper {
  private readonly tail: RowIndex;
  private readonly pull: Float64Array;
  private readonly stiffness: Float64Array;
  private readonly isMoved: Uint8Array;

  constructor(private readonly dual: DualState) {
    const { colorCount } = dual.graph;
    this.tail = new RowIndex(dual.prices, colorCount, dual.step);
    this.pull = new Float64Array(colorCount);
    this.stiffness = new Float64Array(colorCount);
    this.isMoved = new Uint8Array(dual.graph.vertexCount());
  }

  sweep(): void {
    const { dual } = this;
    const number = dual.working.length > EDGES_PER_COLOR_FOR_REST * dual.graph.colorCount ? dual.sweeps : 0;
    dual.sweeps = (dual.sweeps + 1) & 0xff;
    for (const edge of dual.working) if ((edge.rest & number) === 0) this.visit(edge);
    this.tail.turnTo(0);
    this.moveAnchors();
    dual.sweepsSincePacking++;
    dual.work += dual.working.length;
  }

  private visit(edge: WorkingEdge): void {
    const { dual, tail } = this;
    const { trial, color, rowBegin, rowSize, rowCapacity } = dual.prices;
    if (edge.tail !== tail.vertex) dual.work += WORK_PER_VISIT + rowSize[edge.tail];
    tail.turnTo(edge.tail);
    const ownColor = dual.graph.color[edge.head];
    const begin = rowBegin[edge.head];
    const size = rowSize[edge.head];
    const surplus = edge.weight - positive(trial[tail.entry[ownColor]]) - goingRate(dual, ownColor);
    if (edge.share === 0) {
      dual.work += WORK_PER_VISIT + size;
      for (let entry = begin; entry < begin + size; entry++) {
        const rise = trial[entry] - positive(trial[tail.entry[color[entry]]]);
        if (rise > 0) pullSum[entry & (GROUP - 1)] += rise;
      }
      const gain = surplus + takeSum(pullSum);
      edge.rest = restFor(dual, -gain);
      if (!(gain > 0)) return;
    }
    if (edge.flowCount < size && !this.widenFlows(edge, rowCapacity[edge.head])) return;
    dual.work += PASSES_WITH_SHARE * (WORK_PER_VISIT + size);
    this.carry(edge, begin, size, this.bestShare(edge, begin, size, surplus));
  }

  private widenFlows(edge: WorkingEdge, count: number): boolean {
    const { dual } = this;
    const first = dual.flowSize;
    if (first + count > MOST_DUAL_ENTRIES) return false;
    dual.flowSize += count;
    dual.flow = withRoom(dual.flow, dual.flowSize);
    dual.flow.copyWithin(first, edge.firstFlow, edge.firstFlow + edge.flowCount);
    edge.firstFlow = first;
    edge.flowCount = count;
    return true;
  }

  private bestShare(edge: WorkingEdge, begin: number, size: number, surplus: number): number {
    const { dual, pull, stiffness } = this;
    const { trial, step, color } = dual.prices;
    const atTail = this.tail.entry;
    for (let place = 0; place < size; place++) {
      const tailEntry = atTail[color[begin + place]];
      const rise = positive(trial[begin + place]) - positive(trial[tailEntry]);
      stiffness[place] = step[tailEntry] + step[begin + place];
      pull[place] = rise + stiffness[place] * dual.flow[edge.firstFlow + place];
    }
    const ownStiffness = step[atTail[dual.graph.color[edge.head]]] + dual.step;
    const ownPull = surplus + ownStiffness * edge.share;
    let { share } = edge;
    for (let newtonStep = 0; newtonStep < 2; newtonStep++) {
      for (let place = 0; place < size; place++) {
        if (!(pull[place] > stiffness[place] * share)) continue;
        pullSum[place & (GROUP - 1)] += pull[place];
        stiffnessSum[place & (GROUP - 1)] += stiffness[place];
      }
      share = positive(ownPull + takeSum(pullSum)) / (ownStiffness + takeSum(stiffnessSum));
    }
    return share;
  }

  /** Sets an edge's share, gives each lane the flow that it pulls for as far as the share allows, and lets prices react. */
  private carry(edge: WorkingEdge, begin: number, size: number, share: number): void {
    const { dual, tail, pull, stiffness } = this;
    const { flow } = dual;
    const { trial, step, color } = dual.prices;
    const change = pull;
    let isUnbooked = false;
    for (let place = 0; place < size; place++) {
      const wanted = positive(pull[place] / stiffness[place]);
      const next = share > wanted ? wanted : share;
      const more = next - flow[edge.firstFlow + place];
      change[place] = more;
      if (more === 0) continue;
      const tailEntry = tail.entry[color[begin + place]];
      flow[edge.firstFlow + place] = next;
      trial[begin + place] -= step[begin + place] * more;
      if (tailEntry !== 0) trial[tailEntry] += step[tailEntry] * more;
      else isUnbooked = true;
    }
    if (isUnbooked && edge.tail !== 0) {
      const turn = dual.sweeps % SWEEPS_PER_TURN === 0 ? dual.turn : NONE;
      for (let place = 0; place < size; place++) {
        if (tail.entry[color[begin + place]] === 0) tail.addFlow(begin + place, change[place], turn);
      }
    }
    const ownColor = dual.graph.color[edge.head];
    tail.add(ownColor, share - edge.share);
    dual.trialColorPrice[ownColor] += dual.step * (share - edge.share);
    edge.share = share;
    this.isMoved[edge.tail] = this.isMoved[edge.head] = 1;
  }

  private moveAnchors(): void {
    const { dual, isMoved } = this;
    const { colorPrice, trialColorPrice } = dual;
    const { anchor, trial, rowBegin, rowSize } = dual.prices;
    for (let vertex = 1; vertex < isMoved.length; vertex++) {
      if (isMoved[vertex] === 0) continue;
      isMoved[vertex] = 0;
      for (let entry = rowBegin[vertex], end = entry + rowSize[vertex]; entry < end; entry++) {
        const excess = trial[entry] - anchor[entry];
        anchor[entry] = positive(trial[entry]);
        trial[entry] = anchor[entry] + excess;
      }
    }
    for (let color = 1; color < colorPrice.length; color++) {
      const excess = trialColorPrice[color] - colorPrice[color];
      colorPrice[color] = goingRate(dual, color);
      trialColorPrice[color] = colorPrice[color] + excess;
    }
  }
}

export function sweep(dual: DualState, count: number, stop: Stop): void {
  dual.work = 0;
  const sweeper = new Sweeper(dual);
  for (let done = 0; done < count && !stop.reached(); done++) sweeper.sweep();
}
