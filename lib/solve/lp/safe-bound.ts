import type { Stop } from '../../support/stop.js';
import { colorClasses, type Network } from './network.js';
import { checkStop, pollAt } from './stopped.js';

/**
 * An inequality that every tree obeys. With S the members and the vertices of the colour, the edges inside S number at
 * most the chosen members: if the tree uses the colour, some edge enters S from outside.
 */
export interface Cut {
  readonly color: number;
  readonly members: ArrayLike<number> & Iterable<number>;
}

/** The same for a single member, counting only its edges into the colour. */
export interface Fan {
  readonly color: number;
  readonly tail: number;
}

export interface Multiplier {
  readonly row: Cut | Fan;
  readonly value: number;
}

export const FREE = 0;
export const FORCED = 1;
export const FORBIDDEN = 2;
/** Per vertex, one of the three. The other vertices of a forced one's colour are forbidden. */
export type Decisions = Uint8Array;

/** Rounds multipliers to a grid so coarse that all their sums and differences are exact, and drops the useless ones. */
function onGrid(multipliers: readonly Multiplier[]): Multiplier[] {
  const usable = multipliers.filter(({ value }) => value > 0 && value < 1e200);
  const total = usable.reduce((sum, { value }) => sum + value, 0);
  const step = 2 ** Math.max(-1074, Math.ceil(Math.log2(total)) - 52);
  return usable.map(({ row, value }) => ({ row, value: Math.round(value / step) * step }));
}

/**
 * An upper bound on the trees that obey some decisions, proven here rather than taken from the LP solver.
 *
 * Take any multipliers λ ≥ 0 for cuts and fans. Let gain(v) be the sum of those with v as a member or tail, and
 * toll(e) the sum of those that count e. Adding λ times each inequality's slack, a tree weighs at most the sum of its
 * edges' values w(e) + gain(head) − toll(e). It has at most one edge per colour, hence
 *
 *     weight ≤ Σ over colours of the best value of an edge into it (or 0, unless one of its vertices is forced).
 *
 * With the LP's duals this is at most the LP's optimum; with wrong duals it is merely weak. On the grid, gain − toll is
 * exact, so each value is rounded once, by 2^-53 of itself at most, and the sum of k colours by k · 2^-53 of the sum of
 * their sizes. The bound includes twice that. O(m), plus the edges that leave each cut's vertices.
 */
export class SafeBound {
  bound = Infinity;
  /** The sum of the sizes of the colours' terms. */
  magnitude = 0;
  /** Per edge; −∞ for those that the decisions rule out. */
  value = new Float64Array(0);
  /** The best value into each vertex, and each colour's term of the bound. */
  readonly vertexValue: Float64Array;
  readonly colorValue: Float64Array;

  private readonly classes: number[][];
  private readonly gain: Float64Array;
  private readonly fanToll: Float64Array;
  private readonly isInside: Uint8Array;

  constructor(
    private readonly network: Network,
    private readonly stop: Stop,
  ) {
    this.classes = colorClasses(network);
    this.vertexValue = new Float64Array(network.vertexCount());
    this.gain = new Float64Array(network.vertexCount());
    this.isInside = new Uint8Array(network.vertexCount());
    this.colorValue = new Float64Array(network.colorCount);
    this.fanToll = new Float64Array(network.colorCount);
  }

  evaluate(multipliers: readonly Multiplier[], decisions: Decisions): number {
    const edgeCount = this.network.edgeCount();
    this.value =
      this.value.length < edgeCount ? new Float64Array(edgeCount) : this.value.subarray(0, edgeCount).fill(0);
    this.gain.fill(0);
    const fansOf = new Map<number, Multiplier[]>();
    for (const multiplier of onGrid(multipliers)) {
      const { row, value } = multiplier;
      if ('members' in row) {
        this.chargeCut(row, value);
      } else {
        this.gain[row.tail] += value;
        if (!fansOf.get(row.tail)?.push(multiplier)) fansOf.set(row.tail, [multiplier]);
      }
    }
    this.valueEdges(fansOf, decisions);
    this.sumColors(decisions);
    return this.bound;
  }

  /** A bound on the trees in which a colour is entered by an edge of this value. The bound itself must be finite. */
  boundWith(color: number, value: number): number {
    const rounding = 2 ** -50;
    const term = value * (value < 0 ? 1 - rounding : 1 + rounding);
    return this.bound - this.colorValue[color] + term + this.magnitude * rounding;
  }

  /** Collects the cuts' tolls in `value`. */
  private chargeCut({ color, members }: Cut, multiplier: number): void {
    const { firstOut, head } = this.network;
    const { isInside, value: toll } = this;
    checkStop(this.stop);
    const vertices = [...members, ...this.classes[color]];
    let last = 0;
    for (const vertex of vertices) {
      isInside[vertex] = 1;
      last = Math.max(last, vertex);
    }
    for (const member of members) this.gain[member] += multiplier;
    for (const tail of vertices) {
      for (let edge = firstOut[tail], end = firstOut[tail + 1]; edge < end && head[edge] <= last; edge++) {
        if (isInside[head[edge]] !== 0) toll[edge] += multiplier;
      }
    }
    for (const vertex of vertices) isInside[vertex] = 0;
  }

  private valueEdges(fansOf: ReadonlyMap<number, Multiplier[]>, decisions: Decisions): void {
    const { color, firstOut, head, weight } = this.network;
    const { value, vertexValue, gain, fanToll } = this;
    vertexValue.fill(-Infinity, 1);
    for (let tail = 0; tail < color.length; tail++) {
      pollAt(tail, this.stop);
      if (vertexValue[tail] === -Infinity) {
        value.fill(-Infinity, firstOut[tail], firstOut[tail + 1]);
        continue;
      }
      const fans = fansOf.get(tail) ?? [];
      for (const fan of fans) fanToll[fan.row.color] += fan.value;
      for (let edge = firstOut[tail], end = firstOut[tail + 1]; edge < end; edge++) {
        const vertex = head[edge];
        const shift = gain[vertex] - (value[edge] + fanToll[color[vertex]]);
        value[edge] = decisions[vertex] === FORBIDDEN ? -Infinity : weight[edge] + shift;
        if (value[edge] > vertexValue[vertex]) vertexValue[vertex] = value[edge];
      }
      for (const fan of fans) fanToll[fan.row.color] = 0;
    }
  }

  private sumColors(decisions: Decisions): void {
    const { color } = this.network;
    const { vertexValue, colorValue } = this;
    colorValue.fill(0);
    for (let vertex = 1; vertex < color.length; vertex++) {
      const isBest = decisions[vertex] === FORCED || vertexValue[vertex] > colorValue[color[vertex]];
      if (isBest) colorValue[color[vertex]] = vertexValue[vertex];
    }
    let sum = 0;
    let terms = 0;
    this.magnitude = 0;
    for (const term of colorValue) {
      sum += term;
      this.magnitude += Math.abs(term);
      if (term !== 0) terms++;
    }
    this.bound = sum === -Infinity ? sum : sum + (terms + 2) * 2 ** -52 * this.magnitude;
  }
}
