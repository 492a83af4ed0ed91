// The twin of native/graph/fill_edges.cpp: the upper-bound rule in one bottom-up pass while a graph is loaded.
import type { Stop } from '../../../support/stop.js';
import { NONE } from '../../array-instance.js';
import { BLOCK, clearBlock, sumOfBlock } from '../block.js';

/** The caller's edges that a tree could use, grouped by head, in the caller's vertex numbers. */
export interface InEdges {
  readonly first: Int32Array;
  readonly last: Int32Array;
  readonly tail: Int32Array;
  readonly inputEdge: Int32Array;
}

export interface SortedVertices {
  readonly colorCount: number;
  readonly color: Int32Array;
  readonly inputVertex: Int32Array;
}

const MOST_FOREST_ENTRIES = 2 ** 25;

function roundedUp(sum: number, terms: number): number {
  return sum * (1 + (terms + 1) * Number.EPSILON);
}

/** The child and forest bounds of all vertices, while their children arrive colour by colour. */
class Bounds {
  private readonly lanes: number;
  private readonly forest: Float64Array;
  private readonly firstLane: Int32Array;
  private readonly earlierColors: Float64Array;
  private readonly bestChild: Float64Array;
  private readonly childColor: Int32Array;
  private readonly childCount: Int32Array;
  private readonly total = new Float64Array(BLOCK);

  constructor(vertexCount: number, colorCount: number) {
    const width = Math.ceil(colorCount / BLOCK) * BLOCK;
    this.lanes = width * vertexCount <= MOST_FOREST_ENTRIES ? width : 0;
    this.forest = new Float64Array(this.lanes * vertexCount);
    this.firstLane = new Int32Array(vertexCount).fill(this.lanes);
    this.earlierColors = new Float64Array(vertexCount);
    this.bestChild = new Float64Array(vertexCount);
    this.childColor = new Int32Array(vertexCount).fill(NONE);
    this.childCount = new Int32Array(vertexCount);
  }

  of(vertex: number): number {
    const { lanes, total } = this;
    clearBlock(total);
    for (let lane = this.firstLane[vertex]; lane < lanes; lane++) {
      total[lane & (BLOCK - 1)] += this.forest[vertex * lanes + lane];
    }
    const childBound = roundedUp(this.earlierColors[vertex] + this.bestChild[vertex], this.childCount[vertex]);
    return lanes > 0 ? Math.min(childBound, roundedUp(sumOfBlock(total), lanes)) : childBound;
  }

  addEdge(tail: number, head: number, color: number, weight: number, headBound: number): void {
    const { lanes, forest, firstLane, bestChild } = this;
    this.childCount[tail]++;
    if (this.childColor[tail] !== color) {
      this.childColor[tail] = color;
      this.earlierColors[tail] += bestChild[tail];
      bestChild[tail] = 0;
    }
    if (weight + headBound > bestChild[tail]) bestChild[tail] = weight + headBound;
    if (lanes === 0) return;
    firstLane[tail] = Math.min(firstLane[tail], firstLane[head], color);
    const shift = (tail - head) * lanes;
    for (let entry = head * lanes + firstLane[head], end = (head + 1) * lanes; entry < end; entry++) {
      if (forest[entry] > forest[entry + shift]) forest[entry + shift] = forest[entry];
    }
    if (weight > forest[tail * lanes + color]) forest[tail * lanes + color] = weight;
  }
}

/** Drops the entries that the upper-bound rule deletes. Returns a bound on all trees; undefined if stopped. */
export function pruneInEdges(
  inEdges: InEdges,
  sorted: SortedVertices,
  weights: Float64Array,
  allowance: number,
  stop: Stop,
): number | undefined {
  const { first, last, tail, inputEdge } = inEdges;
  const bounds = new Bounds(sorted.color.length, sorted.colorCount);
  let bound = 0;
  for (let position = sorted.color.length - 1; position >= 0; position--) {
    const vertex = sorted.inputVertex[position];
    bound = bounds.of(vertex);
    let kept = first[vertex];
    for (let entry = kept, end = last[vertex]; entry < end; entry++) {
      const weight = weights[inputEdge[entry]];
      if (!(weight > -(bound + allowance))) continue;
      bounds.addEdge(tail[entry], vertex, sorted.color[position], weight, bound);
      tail[kept] = tail[entry];
      inputEdge[kept++] = inputEdge[entry];
    }
    last[vertex] = kept;
    if (position % 16 === 15 && stop.reached()) return undefined;
  }
  return bound;
}
