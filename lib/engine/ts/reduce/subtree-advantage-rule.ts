import type { Outcome } from '../../reductions.js';
import type { Poll } from '../poll.js';
import { deleteMarked } from './delete-marked.js';
import { ForestLoss } from './forest-loss.js';
import type { LiveGraph } from './live-graph.js';
import { required, type TsReducer } from './reducer.js';

/** Bounds the advantage of v's branch, for one edge into v at a time. */
class AdvantageSweep {
  /** The steps that the last call took. */
  work = 0;
  /** The heaviest edge into each vertex; −∞ where nothing reaches it. */
  private readonly into: Float64Array;
  // Per colour: the two heaviest edges, and the tail of the heaviest.
  private readonly best: Float64Array;
  private readonly second: Float64Array;
  private readonly tail: Int32Array;
  private readonly loss: ForestLoss;

  constructor(
    private readonly graph: LiveGraph,
    private readonly anchors: Float64Array,
  ) {
    this.into = new Float64Array(graph.vertexCount);
    this.best = new Float64Array(graph.colorCount);
    this.second = new Float64Array(graph.colorCount);
    this.tail = new Int32Array(graph.colorCount);
    this.loss = new ForestLoss(graph.color, graph.colorCount);
  }

  /** Whether the advantage of v's branch below u is less than `needed`. */
  fallsShort(u: number, v: number, needed: number): boolean {
    if (!this.spread(u, v, needed)) return false;
    const { color, colorCount } = this.graph;
    const { into, best, second, tail, loss } = this;
    let forest = 0;
    for (let column = color[v] + 1; column < colorCount; column++) forest += best[column];
    if (forest < needed) return true;
    for (let column = color[v] + 1; column < colorCount; column++) {
      const gap = best[column] - second[column];
      if (gap > 0) loss.add(column, gap, tail[column], best[color[tail[column]]] - into[tail[column]]);
    }
    return forest - loss.settle() < needed;
  }

  /** Finds the heaviest edges. It gives up, with false, once the runners-up alone add up to `needed`. */
  private spread(u: number, v: number, needed: number): boolean {
    const { vertexCount, color, firstOut, head, weight } = this.graph;
    const { anchors, into, best, second, tail } = this;
    const row = u * vertexCount;
    into.fill(-Infinity, v);
    best.fill(0, color[v]);
    second.fill(0, color[v]);
    into[v] = 0;
    this.work = vertexCount - v;
    let seconds = 0;
    for (let x = v; x < vertexCount; x++) {
      if (into[x] === -Infinity) continue;
      const cap = Math.max(0, -anchors[row + x]);
      const end = firstOut[x + 1];
      this.work += end - firstOut[x];
      for (let edge = firstOut[x]; edge < end; edge++) {
        const y = head[edge];
        let value = weight[edge];
        if (value <= anchors[row + y]) continue;
        if (value > cap) value = cap;
        if (value > into[y]) into[y] = value;
        if (value <= 0 || value <= second[color[y]]) continue;
        const runnerUp = Math.min(value, best[color[y]]);
        seconds += runnerUp - second[color[y]];
        second[color[y]] = runnerUp;
        if (value === runnerUp) continue;
        best[color[y]] = value;
        tail[color[y]] = x;
      }
      if (seconds >= needed) return false;
    }
    return true;
  }
}

/**
 * Deletes (u,v) if v's branch is worth less than the edge costs, beyond what hanging its pieces from the path to u
 * would rescue. An edge (x,y) that L(u,y) matches is left out: y can move. Any other counts for at most −L(u,x), the
 * price of moving x with its children. The strengthened forest bound of v under these weights bounds what a tree loses
 * by giving up (u,v). One sweep per negative edge: O(m²).
 */
export function subtreeAdvantageRule(reducer: TsReducer, poll: Poll): Outcome {
  const { firstOut, head, weight } = reducer.live();
  const sweep = new AdvantageSweep(reducer.live(), required(reducer.anchors));
  const { margin } = reducer.grid();
  return deleteMarked(reducer, (tail, marks) => {
    for (let edge = firstOut[tail]; edge < firstOut[tail + 1]; edge++) {
      if (weight[edge] >= 0) continue;
      if (sweep.fallsShort(tail, head[edge], -weight[edge] - margin)) marks[edge] = 1;
      if (poll.reachedAfter(sweep.work)) return false;
    }
    return true;
  });
}
