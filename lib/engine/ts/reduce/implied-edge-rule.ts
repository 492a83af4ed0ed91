import { type ArrayInstance, NONE } from '../../array-instance.js';
import type { Outcome } from '../../reductions.js';
import type { Poll } from '../poll.js';
import type { TsReducer } from './reducer.js';
import { fitsTable } from './table.js';

/** Up to this length, insertion beats the library's sort, which calls back for each comparison. */
const LONGEST_INSERTION_SORT = 256;

function sortByFallingGain(edges: Int32Array, first: number, end: number, gain: Float64Array): void {
  if (end - first > LONGEST_INSERTION_SORT) {
    edges.subarray(first, end).sort((a, b) => gain[b] - gain[a]);
    return;
  }
  for (let next = first + 1; next < end; next++) {
    const edge = edges[next];
    let place = next;
    for (; place > first && gain[edges[place - 1]] < gain[edge]; place--) edges[place] = edges[place - 1];
    edges[place] = edge;
  }
}

class Implications {
  /** The edges of each vertex that still stand, by falling gain: from firstOut[v] to before endChild[v]. */
  private readonly children: Int32Array;
  private readonly endChild: Int32Array;
  private readonly totalGain: Float64Array;
  /** π: the most that an edge adds, with its branch. */
  private readonly gain: Float64Array;
  // The colours that an edge implies are a range of one pool, and start with the colour of its head.
  private readonly firstColor: Int32Array;
  private readonly endColor: Int32Array;
  private pool: Int32Array;
  private poolSize = 0;
  // Per colour: the edge for which it was last implied, seen at a head, or counted.
  private readonly impliedBy: Int32Array;
  private readonly headFor: Int32Array;
  private readonly countedFor: Int32Array;
  private readonly count: Int32Array;
  private readonly counted: Int32Array;
  private work = 0;

  constructor(
    private readonly graph: ArrayInstance,
    private readonly weight: Float64Array,
    private readonly upper: Float64Array,
  ) {
    this.children = new Int32Array(graph.edgeCount());
    this.endChild = new Int32Array(graph.vertexCount());
    this.totalGain = new Float64Array(graph.vertexCount());
    this.gain = new Float64Array(graph.edgeCount());
    this.firstColor = new Int32Array(graph.edgeCount());
    this.endColor = new Int32Array(graph.edgeCount());
    this.pool = new Int32Array(2 * graph.edgeCount());
    this.impliedBy = new Int32Array(graph.colorCount).fill(NONE);
    this.headFor = this.impliedBy.slice();
    this.countedFor = this.impliedBy.slice();
    this.count = new Int32Array(graph.colorCount);
    this.counted = new Int32Array(graph.colorCount);
  }

  /** Call it bottom-up. It judges the edges that leave the vertex. */
  visit(vertex: number, marks: Uint8Array, poll: Poll): Outcome {
    const { firstOut, head, color } = this.graph;
    const { weight, gain, children } = this;
    let end = firstOut[vertex];
    for (let edge = firstOut[vertex]; edge < firstOut[vertex + 1]; edge++) {
      if (!fitsTable(1, this.poolSize)) return 'too-large';
      if (poll.reachedAfter(this.work)) return 'stopped';
      this.work = 1;
      this.firstColor[edge] = this.poolSize;
      this.imply(color[head[edge]]);
      if (weight[edge] < 0 && !this.canPay(edge)) {
        marks[edge] = 1;
        this.poolSize = this.firstColor[edge];
        continue;
      }
      this.endColor[edge] = this.poolSize;
      gain[edge] = Math.max(0, weight[edge] + this.upper[head[edge]]);
      this.totalGain[vertex] += gain[edge];
      children[end++] = edge;
    }
    sortByFallingGain(children, firstOut[vertex], end, gain);
    this.endChild[vertex] = end;
    return 'done';
  }

  private imply(color: number): void {
    if (this.poolSize === this.pool.length) {
      const larger = new Int32Array(2 * this.poolSize);
      larger.set(this.pool);
      this.pool = larger;
    }
    this.pool[this.poolSize++] = color;
  }

  /** Whether the children of a negative edge's head may pay for it. Appends the colours that they must bring. */
  private canPay(edge: number): boolean {
    const { children, gain, firstColor, endColor, impliedBy } = this;
    const vertex = this.graph.head[edge];
    const end = this.endChild[vertex];
    const spare = this.weight[edge] + this.totalGain[vertex];
    let balance = this.weight[edge];
    let first = this.graph.firstOut[vertex];
    for (; first < end && gain[children[first]] > spare; first++) {
      const forced = children[first];
      balance += gain[forced];
      this.work += endColor[forced] - firstColor[forced];
      for (let entry = firstColor[forced]; entry < endColor[forced]; entry++) {
        if (impliedBy[this.pool[entry]] === edge) return false;
        impliedBy[this.pool[entry]] = edge;
        this.imply(this.pool[entry]);
      }
    }
    let needed = 0;
    for (let place = first; place < end && balance < 0; place++) {
      if (this.clashes(children[place], edge)) continue;
      balance += gain[children[place]];
      needed++;
    }
    return balance >= 0 && (needed === 0 || this.canChoose(first, end, needed, edge));
  }

  private clashes(child: number, edge: number): boolean {
    const end = this.endColor[child];
    this.work += end - this.firstColor[child];
    for (let entry = this.firstColor[child]; entry < end; entry++) {
      if (this.impliedBy[this.pool[entry]] === edge) return true;
    }
    return false;
  }

  /**
   * Whether `needed` of the children that do not clash may be free of common colours. A colour that all but
   * needed − 1 of them bring is implied; one that fewer lack would come twice.
   */
  private canChoose(first: number, end: number, needed: number, edge: number): boolean {
    const { children, firstColor, endColor, pool, headFor, countedFor, count, counted } = this;
    let candidates = 0;
    let headColors = 0;
    let mostCommon = 0;
    let countedColors = 0;
    for (let place = first; place < end; place++) {
      const child = children[place];
      if (this.clashes(child, edge)) continue;
      candidates++;
      if (headFor[pool[firstColor[child]]] !== edge) headColors++;
      headFor[pool[firstColor[child]]] = edge;
      for (let entry = firstColor[child]; entry < endColor[child]; entry++) {
        const color = pool[entry];
        if (countedFor[color] !== edge) {
          countedFor[color] = edge;
          count[color] = 0;
          counted[countedColors++] = color;
        }
        mostCommon = Math.max(mostCommon, ++count[color]);
      }
      if (headColors >= needed && candidates - mostCommon >= needed) return true;
    }
    if (headColors < needed || candidates - mostCommon < needed - 1) return false;
    for (let index = 0; index < countedColors; index++) {
      if (count[counted[index]] === mostCommon) this.imply(counted[index]);
    }
    return true;
  }
}

/**
 * No branch of an optimal tree is negative, so a negative edge needs children that pay for it. Those without which it
 * cannot be paid are forced, and the colours that they imply are implied by the edge, too. The edge is deleted if the
 * children that it needs must share a colour. Weights are rounded up, so a branch that pays always seems to.
 * O(Δk) per negative edge at worst, for out-degree Δ; mostly O(1).
 */
export function impliedEdgeRule(reducer: TsReducer, poll: Poll): Outcome {
  const { graph, upper } = reducer;
  const implications = new Implications(graph, reducer.roundedWeights(), upper);
  const marks = new Uint8Array(graph.edgeCount());
  let outcome: Outcome = 'done';
  for (let vertex = graph.vertexCount() - 1; vertex >= 0 && outcome === 'done'; vertex--) {
    outcome = implications.visit(vertex, marks, poll);
  }
  graph.deleteEdges(marks);
  return outcome;
}
