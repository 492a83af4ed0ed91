import type { Outcome } from '../../reductions.js';
import type { Poll } from '../poll.js';
import type { LiveGraph } from './live-graph.js';
import { required, type TsReducer } from './reducer.js';
import { SlideTable } from './slide-table.js';
import { fitsTable } from './table.js';

/** Fills the slide table, for one target v at a time. */
class Slider {
  readonly slides: SlideTable;
  private readonly dropped: Float64Array;
  private readonly worstSlide: Float64Array;
  private readonly kept: Float64Array;

  constructor(
    private readonly graph: LiveGraph,
    private readonly colorAnchors: Float64Array,
    upper: Float64Array,
  ) {
    this.slides = new SlideTable(graph);
    this.dropped = new Float64Array(graph.vertexCount).map((_, vertex) => -upper[graph.instanceVertex[vertex]]);
    this.worstSlide = new Float64Array(graph.vertexCount);
    this.kept = new Float64Array(graph.vertexCount);
  }

  /** All later colours must be done. False if stopped. */
  fillColor(color: number, poll: Poll): boolean {
    const { vertexCount, firstOfColor, firstOut } = this.graph;
    const { row, cells } = this.slides;
    const first = firstOfColor[color];
    const end = firstOfColor[color + 1];
    for (let v = first; v < end && end - first > 1; v++) {
      if (poll.reachedAfter(this.fillKept(v) + vertexCount + firstOut[end] - firstOut[first])) return false;
      for (let u = first; u < end; u++) {
        if (u === v) continue;
        const slide = this.slideFrom(u);
        cells[row[u] + v] = slide;
        if (slide < this.worstSlide[u]) this.worstSlide[u] = slide;
      }
    }
    return true;
  }

  /**
   * K(x,v): the best of dropping x's branch, moving it to a child of v, and moving it to what the path to v offers.
   * Returns the work done.
   */
  private fillKept(v: number): number {
    const { vertexCount, colorCount, color, firstOfColor, firstOut, head, weight } = this.graph;
    const { kept, dropped, worstSlide, colorAnchors } = this;
    const { row, cells } = this.slides;
    for (let x = firstOfColor[color[v] + 1]; x < vertexCount; x++) {
      const moved = colorAnchors[v * colorCount + color[x]] + worstSlide[x];
      kept[x] = dropped[x];
      if (moved > kept[x]) kept[x] = moved;
    }
    let work = 0;
    for (let edge = firstOut[v]; edge < firstOut[v + 1]; edge++) {
      const y = head[edge];
      const end = firstOfColor[color[y] + 1];
      work += end - firstOfColor[color[y]];
      for (let x = firstOfColor[color[y]]; x < end; x++) {
        const moved = weight[edge] + cells[row[x] + y];
        if (moved > kept[x]) kept[x] = moved;
      }
    }
    return work;
  }

  private slideFrom(u: number): number {
    const { color, firstOut, head, weight } = this.graph;
    const { kept } = this;
    const dropped = this.dropped[u];
    let sum = 0;
    let worst = 0;
    let worstColor = 0;
    for (let edge = firstOut[u], end = firstOut[u + 1]; edge < end; edge++) {
      const change = kept[head[edge]] - weight[edge];
      if (change >= 0) continue;
      if (color[head[edge]] !== worstColor) {
        sum += worst;
        if (sum <= dropped) return dropped;
        worst = change;
        worstColor = color[head[edge]];
      } else if (change < worst) {
        worst = change;
      }
    }
    return Math.max(dropped, sum + worst);
  }
}

/**
 * Computes S from U and A, colour by colour, bottom-up. To slide u's branch to v, either drop it whole, or keep what
 * can be kept of each child x, for a change of K(x,v) − w(u,x). A tree has at most one child of u per colour, and we do
 * not know which, so each colour counts with its worst child, or 0 for none. O(mκ + n²) for κ vertices per colour.
 */
export function slideBounds(reducer: TsReducer, poll: Poll): Outcome {
  const graph = reducer.live();
  const { colorCount, firstOfColor } = graph;
  const colorAnchors = required(reducer.colorAnchors);
  reducer.slides = undefined;
  let cells = 0;
  for (let color = 0; color < colorCount; color++) cells += (firstOfColor[color + 1] - firstOfColor[color]) ** 2;
  if (!fitsTable(1, cells)) return 'too-large';
  const slider = new Slider(graph, colorAnchors, reducer.upper);
  for (let color = colorCount - 1; color >= 0; color--) {
    if (!slider.fillColor(color, poll)) return 'stopped';
  }
  reducer.slides = slider.slides;
  return 'done';
}
