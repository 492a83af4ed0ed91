import type { Stop } from '../../support/stop.js';
import type { Network } from './network.js';
import type { Column } from './relaxation.js';
import { bestPaths } from './rounding.js';
import type { SafeBound } from './safe-bound.js';
import { pollAt } from './stopped.js';

/** Each round adds edges into at most this many vertices of a colour. */
const MOST_PER_COLOR = 10;

const NOISE = 2 ** -48;

/** Decides which edges become columns. An edge that is left out costs nothing as long as it cannot raise the bound. */
export class Pricing {
  /** By input edge number. */
  private readonly isColumn: Uint8Array;

  constructor(
    private readonly network: Network,
    private readonly stop: Stop,
  ) {
    let last = 0;
    for (let edge = 0; edge < network.inputEdge.length; edge++) last = Math.max(last, network.inputEdge[edge]);
    this.isColumn = new Uint8Array(last + 1);
  }

  allEdges(): Column[] {
    return this.take(Array.from(this.network.head, (_, edge) => edge));
  }

  /** The heaviest paths to the few vertices of each colour that have the heaviest ones. */
  pathEdges(): Column[] {
    const { weight, parent, lastEdge } = bestPaths(this.network, this.stop);
    const edges = new Set<number>();
    for (const end of this.bestPerColor([...weight.keys()], weight)) {
      for (let vertex = end; vertex > 0 && !edges.has(lastEdge[vertex]); vertex = parent[vertex])
        edges.add(lastEdge[vertex]);
    }
    return this.take([...edges]);
  }

  /** Edges whose value beats that of every column into their colour: the best one of each vertex, a few per colour. */
  promisingEdges({ value, colorValue, magnitude }: SafeBound): Column[] {
    const { color, firstOut, head, inputEdge } = this.network;
    const toBeat = colorValue.map((term) => (term < 0 ? -Infinity : 0));
    const bestValue = new Float64Array(color.length).fill(-Infinity);
    const bestEdge = new Int32Array(color.length);
    for (let tail = 0; tail < color.length; tail++) {
      pollAt(tail, this.stop);
      for (let edge = firstOut[tail], end = firstOut[tail + 1]; edge < end; edge++) {
        const vertex = head[edge];
        if (this.isColumn[inputEdge[edge]] !== 0) {
          if (value[edge] > toBeat[color[vertex]]) toBeat[color[vertex]] = value[edge];
        } else if (value[edge] > bestValue[vertex]) {
          bestValue[vertex] = value[edge];
          bestEdge[vertex] = edge;
        }
      }
    }
    const vertices = [...color.keys()].filter(
      (vertex) => bestValue[vertex] > toBeat[color[vertex]] + magnitude * NOISE,
    );
    return this.take(this.bestPerColor(vertices, bestValue).map((vertex) => bestEdge[vertex]));
  }

  /** The input numbers of the columns whose edges are still in the network. */
  survivors(): Set<number> {
    const { inputEdge } = this.network;
    const survivors = new Set<number>();
    for (let edge = 0; edge < inputEdge.length; edge++)
      if (this.isColumn[inputEdge[edge]]) survivors.add(inputEdge[edge]);
    return survivors;
  }

  private bestPerColor(vertices: number[], score: Float64Array): number[] {
    const { color, colorCount } = this.network;
    const taken = new Int32Array(colorCount);
    return vertices.sort((a, b) => score[b] - score[a]).filter((vertex) => taken[color[vertex]]++ < MOST_PER_COLOR);
  }

  private take(edges: number[]): Column[] {
    const { firstOut, head, weight, inputEdge } = this.network;
    let tail = 0;
    return edges
      .sort((a, b) => a - b)
      .map((edge) => {
        while (firstOut[tail + 1] <= edge) tail++;
        this.isColumn[inputEdge[edge]] = 1;
        return { tail, head: head[edge], weight: weight[edge], inputEdge: inputEdge[edge] };
      });
  }
}
