import type { Outcome } from '../../reductions.js';
import type { Poll } from '../poll.js';
import { deleteMarked } from './delete-marked.js';
import type { InEdges, LiveGraph } from './live-graph.js';
import { required, type TsReducer } from './reducer.js';
import type { SlideTable } from './slide-table.js';

/**
 * min(0, F(x)): the worst change in weight when x evicts a vertex y of its colour, which loses the edge into y and
 * slides y's branch to x.
 */
function evictionPrices(graph: LiveGraph, { first, weight }: InEdges, { row, cells }: SlideTable): Float64Array {
  const { vertexCount, color, firstOfColor } = graph;
  const price = new Float64Array(vertexCount);
  for (let y = 0; y < vertexCount; y++) {
    let heaviestIn = -Infinity;
    for (let entry = first[y]; entry < first[y + 1]; entry++) heaviestIn = Math.max(heaviestIn, weight[entry]);
    for (let x = firstOfColor[color[y]]; x < firstOfColor[color[y] + 1]; x++) {
      price[x] = Math.min(price[x], cells[row[y] + x] - heaviestIn);
    }
  }
  return price;
}

/** Finds the new paths for one tail u at a time. */
class PathFinder {
  /** γ */
  readonly arrival: Float64Array;
  /** f */
  private readonly forced: Float64Array;

  constructor(
    private readonly inEdges: InEdges,
    private readonly anchors: Float64Array,
    private readonly price: Float64Array,
  ) {
    this.arrival = new Float64Array(price.length);
    this.forced = new Float64Array(price.length);
  }

  sweep(u: number, end: number): void {
    const { first, tail, weight } = this.inEdges;
    const { arrival, forced, anchors, price } = this;
    const row = u * price.length;
    for (let x = 0, entry = 0; x < end; x++) {
      let best = -Infinity;
      for (const last = first[x + 1]; entry < last; entry++) {
        const value = forced[tail[entry]] + weight[entry];
        if (value > best) best = value;
      }
      arrival[x] = best;
      forced[x] = Math.min(0, Math.max(best, anchors[row + x]) + price[x]);
    }
  }
}

/**
 * The slide rule, with z reached by a whole new path. For a tree that holds u, f(x) ≤ 0 bounds the change in weight
 * when x is forced in: it needs an edge, from the path to u or from a vertex that is forced in first, and may evict
 * another vertex of its colour. With γ(z) = max f(p) + w(p,z), the edge (u,v) goes if γ(z) + S(v,z) > w(u,v) for some z
 * of v's colour. The new path uses only earlier colours, so those of v's branch stay free. O(nm).
 */
export function dominatingPathRule(reducer: TsReducer, poll: Poll): Outcome {
  const graph = reducer.live();
  const { firstOut, head, color, firstOfColor } = graph;
  const [anchors, slides] = [required(reducer.anchors), required(reducer.slides)];
  const { margin } = reducer.grid();
  const finder = new PathFinder(reducer.inEdges(), anchors, evictionPrices(graph, reducer.inEdges(), slides));
  return deleteMarked(reducer, (tail, marks) => {
    finder.sweep(tail, firstOfColor[color[head[firstOut[tail + 1] - 1]] + 1]);
    slides.markBeaten(tail, finder.arrival, 0, margin, marks);
    return !poll.reachedAfter(head.length);
  });
}
