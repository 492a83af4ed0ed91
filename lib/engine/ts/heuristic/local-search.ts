// The twin of native/heuristic/local_search.cpp, which explains the moves and the fields.
import type { Stop } from '../../../support/stop.js';
import { NONE } from '../../array-instance.js';

export interface Arc {
  readonly tail: number;
  readonly head: number;
  readonly edge: number;
  readonly weight: number;
}

const MOST_FAILURES = 2;

class LocalSearch {
  private readonly firstArc: Int32Array;
  private readonly isBanned: Uint8Array;
  private readonly best: Float64Array;
  private readonly second: Float64Array;
  private readonly below: Float64Array;
  private readonly loss: Float64Array;
  private readonly arc: Int32Array;
  private readonly next: Int32Array;
  private members: number[] = [];

  constructor(
    private readonly color: Int32Array,
    private readonly arcs: readonly Arc[],
    private holder: Int32Array,
  ) {
    const count = color.length;
    this.isBanned = new Uint8Array(count);
    this.best = new Float64Array(count);
    this.second = new Float64Array(count);
    this.below = new Float64Array(count);
    this.loss = new Float64Array(count);
    this.arc = new Int32Array(count);
    this.next = new Int32Array(count);
    this.firstArc = new Int32Array(count + 1);
    for (const { tail } of arcs) this.firstArc[tail + 1]++;
    for (let vertex = 0; vertex < count; vertex++) this.firstArc[vertex + 1] += this.firstArc[vertex];
  }

  run(moves: number, stop: Stop): Int32Array {
    let weight = this.settle();
    for (let move = 0, failures = 0; move < moves && failures < MOST_FAILURES && !stop.reached(); move++) {
      const start = this.bestMove();
      if (start === NONE) break;
      const before = this.holder.slice();
      this.apply(start);
      const moved = this.settle();
      if (moved > weight) {
        weight = moved;
        continue;
      }
      failures++;
      this.isBanned[start] = 1;
      this.holder = before;
      this.settle();
    }
    return Int32Array.from(this.members.slice(1), (vertex) => this.arcs[this.arc[vertex]].edge);
  }

  private isChosen(vertex: number): boolean {
    return this.holder[this.color[vertex]] === vertex;
  }

  private parentOf(vertex: number): number {
    return this.arcs[this.arc[vertex]].tail;
  }

  /** What a member's arc is worth without its parent: another arc, or giving up the branch. */
  private fallback(vertex: number): number {
    return Math.max(this.second[vertex], -this.below[vertex]);
  }

  private attachMembers(): void {
    const { best, second, firstArc } = this;
    best.fill(-Infinity);
    second.fill(-Infinity);
    this.below.fill(0);
    this.loss.fill(0);
    this.arc.fill(NONE);
    this.next.fill(NONE);
    this.members = [];
    for (let vertex = 0; vertex < best.length; vertex++) {
      if (!this.isChosen(vertex)) continue;
      if (vertex !== 0 && this.arc[vertex] === NONE) {
        this.holder[this.color[vertex]] = NONE;
        continue;
      }
      this.members.push(vertex);
      for (let arc = firstArc[vertex]; arc < firstArc[vertex + 1]; arc++) {
        const { head, weight } = this.arcs[arc];
        if (weight > best[head]) {
          second[head] = best[head];
          best[head] = weight;
          this.arc[head] = arc;
        } else if (weight > second[head]) {
          second[head] = weight;
        }
      }
    }
  }

  /** Builds the tree of the choice, dropping what is cut off or does not pay, and returns its weight. */
  private settle(): number {
    const { best, below, loss } = this;
    for (let hasDropped = true; hasDropped; ) {
      this.attachMembers();
      hasDropped = false;
      for (let position = this.members.length - 1; position > 0; position--) {
        const vertex = this.members[position];
        if (best[vertex] + below[vertex] > 0) {
          below[this.parentOf(vertex)] += best[vertex] + below[vertex];
          loss[this.parentOf(vertex)] += best[vertex] - this.fallback(vertex);
        } else {
          this.holder[this.color[vertex]] = NONE;
          hasDropped = true;
        }
      }
    }
    for (const vertex of this.members) loss[vertex] += best[vertex];
    return below[0];
  }

  /** Bottom-up: what putting in this vertex gains, with the members that move below it and the best path onwards. */
  private ratePath(vertex: number): void {
    const evicted = this.holder[this.color[vertex]];
    let gain = evicted === NONE ? 0 : -this.loss[evicted];
    let onward = 0;
    for (let arc = this.firstArc[vertex]; arc < this.firstArc[vertex + 1]; arc++) {
      const { head, weight } = this.arcs[arc];
      if (this.isChosen(head)) {
        gain += Math.max(weight - (this.parentOf(head) === evicted ? this.fallback(head) : this.best[head]), 0);
      } else if (weight + this.below[head] > onward) {
        onward = weight + this.below[head];
        this.next[vertex] = head;
      }
    }
    this.below[vertex] = gain + onward;
  }

  /** The member to drop, or the start of the path to insert. */
  private bestMove(): number {
    let choice = NONE;
    let bestGain = 1e-12 * this.below[0];
    for (let vertex = this.color.length - 1; vertex > 0; vertex--) {
      if (!this.isChosen(vertex)) this.ratePath(vertex);
      const gain = this.isChosen(vertex) ? -this.loss[vertex] : this.best[vertex] + this.below[vertex];
      if (gain > bestGain && this.isBanned[vertex] === 0) {
        bestGain = gain;
        choice = vertex;
      }
    }
    return choice;
  }

  private apply(start: number): void {
    if (this.isChosen(start)) this.holder[this.color[start]] = NONE;
    else for (let vertex = start; vertex !== NONE; vertex = this.next[vertex]) this.holder[this.color[vertex]] = vertex;
  }
}

/**
 * A good colourful tree below vertex 0, as the edge numbers of some `arcs`; these are sorted by tail and have tail < head.
 * It starts from `holder`, a vertex or NONE per colour, and tries at most `moves` improvements, each in O(n + arcs).
 */
export function localSearch(
  color: Int32Array,
  arcs: readonly Arc[],
  holder: Int32Array,
  moves: number,
  stop: Stop,
): Int32Array {
  return new LocalSearch(color, arcs, holder).run(moves, stop);
}
