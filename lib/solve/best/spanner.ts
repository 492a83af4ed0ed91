import type { Graph } from '../../graph/graph.js';
import { accurateSum } from '../../support/accurate-sum.js';

/** The heaviest tree on a set of vertices. */
export interface Spanned {
  /** Ascending, and without the root. */
  readonly vertices: Int32Array;
  /** The edge into each. */
  readonly edges: Int32Array;
  readonly weight: number;
}

/** In an acyclic graph, the heaviest tree on a set hangs each vertex from its best parent in the set. */
export class Spanner {
  private readonly firstIn: Int32Array;
  private readonly nextIn: Int32Array;
  private readonly isMember: Uint8Array;

  constructor(readonly graph: Graph) {
    const { colors, to, root } = graph;
    const firstIn = new Int32Array(colors.length).fill(-1);
    const nextIn = new Int32Array(to.length);
    for (let edge = to.length - 1; edge >= 0; edge--) {
      nextIn[edge] = firstIn[to[edge]];
      firstIn[to[edge]] = edge;
    }
    [this.firstIn, this.nextIn] = [firstIn, nextIn];
    this.isMember = new Uint8Array(colors.length);
    this.isMember[root] = 1;
  }

  /** Undefined if no tree spans these ascending vertices. O(the edges into them). */
  span(vertices: Int32Array): Spanned | undefined {
    for (const vertex of vertices) this.isMember[vertex] = 1;
    const edges = vertices.map((vertex) => this.bestEdgeInto(vertex));
    for (const vertex of vertices) this.isMember[vertex] = 0;
    return edges.includes(-1) ? undefined : { vertices, edges, weight: this.weigh(edges) };
  }

  weigh(edges: ArrayLike<number>): number {
    const terms: number[] = [];
    for (let index = 0; index < edges.length; index++) terms.push(this.graph.weights[edges[index]]);
    return accurateSum(terms);
  }

  verticesOf(edges: ArrayLike<number>): Int32Array {
    return new Int32Array(edges).map((edge) => this.graph.to[edge]).sort();
  }

  private bestEdgeInto(vertex: number): number {
    const { nextIn, isMember } = this;
    const { from, weights } = this.graph;
    let [best, heaviest] = [-1, -Infinity];
    for (let edge = this.firstIn[vertex]; edge >= 0; edge = nextIn[edge]) {
      if (isMember[from[edge]] === 0 || weights[edge] <= heaviest) continue;
      best = edge;
      heaviest = weights[edge];
    }
    return best;
  }
}
