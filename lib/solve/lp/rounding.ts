import { NONE } from '../../engine/array-instance.js';
import type { Stop } from '../../support/stop.js';
import type { Network } from './network.js';
import { pollAt } from './stopped.js';

const MOST_SWEEPS = 4;

/** A colourful set of vertices, in which each hangs from its best parent. */
class Selection {
  /** Per colour: its chosen vertex. */
  private readonly chosen: Int32Array;
  /** Per vertex, chosen or not: its best edge from the tree. */
  private readonly inWeight: Float64Array;
  private readonly inEdge: Int32Array;
  private readonly parent: Int32Array;

  constructor(
    private readonly network: Network,
    priority: ArrayLike<number>,
    least: number,
  ) {
    const { color, colorCount } = network;
    this.chosen = new Int32Array(colorCount).fill(NONE);
    this.inWeight = new Float64Array(color.length);
    this.inEdge = new Int32Array(color.length);
    this.parent = new Int32Array(color.length);
    this.chosen[0] = 0;
    for (let vertex = 1; vertex < color.length; vertex++) {
      const rival = this.chosen[color[vertex]];
      if (priority[vertex] > (rival === NONE ? least : priority[rival])) this.chosen[color[vertex]] = vertex;
    }
  }

  private isChosen(vertex: number): boolean {
    return this.chosen[this.network.color[vertex]] === vertex;
  }

  /** What a vertex would add: its own edge, and the better edges that it has to chosen vertices. */
  private gainOf(vertex: number): number {
    const { firstOut, head, weight } = this.network;
    let gain = this.inWeight[vertex];
    for (let edge = firstOut[vertex]; edge < firstOut[vertex + 1]; edge++) {
      if (this.isChosen(head[edge])) gain += Math.max(0, weight[edge] - this.inWeight[head[edge]]);
    }
    return gain;
  }

  private offerAsParent(tail: number): void {
    const { firstOut, head, weight } = this.network;
    for (let edge = firstOut[tail]; edge < firstOut[tail + 1]; edge++) {
      if (weight[edge] <= this.inWeight[head[edge]]) continue;
      this.inWeight[head[edge]] = weight[edge];
      this.inEdge[head[edge]] = edge;
      this.parent[head[edge]] = tail;
    }
  }

  /** Finds the best parents, and drops the vertices that have none. */
  connect(): void {
    const { color } = this.network;
    this.inWeight.fill(-Infinity);
    for (let vertex = 0; vertex < color.length; vertex++) {
      if (!this.isChosen(vertex)) continue;
      if (vertex === 0 || this.inWeight[vertex] > -Infinity) this.offerAsParent(vertex);
      else this.chosen[color[vertex]] = NONE;
    }
  }

  /** Gives free colours to vertices that gain. Returns whether there was one. */
  insert(stop: Stop): boolean {
    const { color } = this.network;
    let hasGrown = false;
    for (let vertex = 1; vertex < color.length; vertex++) {
      pollAt(vertex, stop);
      if (this.chosen[color[vertex]] !== NONE || !(this.gainOf(vertex) > 0)) continue;
      this.chosen[color[vertex]] = vertex;
      this.offerAsParent(vertex);
      hasGrown = true;
    }
    return hasGrown;
  }

  /** Cuts off the branches that gain nothing. */
  prune(): void {
    const { color } = this.network;
    const below = new Float64Array(color.length);
    for (let vertex = color.length - 1; vertex > 0; vertex--) {
      if (this.isChosen(vertex)) {
        below[vertex] += this.inWeight[vertex];
        below[this.parent[vertex]] += Math.max(0, below[vertex]);
      }
    }
    for (let vertex = 1; vertex < color.length; vertex++) {
      if (this.isChosen(vertex) && (below[vertex] <= 0 || !this.isChosen(this.parent[vertex]))) {
        this.chosen[color[vertex]] = NONE;
      }
    }
    this.connect();
  }

  inputEdges(): Int32Array {
    return this.chosen.filter((vertex) => vertex > 0).map((vertex) => this.network.inputEdge[this.inEdge[vertex]]);
  }
}

/**
 * A tree, as input edge numbers, grown from each colour's vertex of highest priority above `least`. No step loses
 * weight, so if those vertices carry a tree, the result weighs at least as much as the best tree on just them. O(m).
 */
export function roundToTree(network: Network, priority: ArrayLike<number>, least: number, stop: Stop): Int32Array {
  const selection = new Selection(network, priority, least);
  selection.connect();
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const hasGrown = selection.insert(stop);
    selection.prune();
    if (!hasGrown && sweep > 0) break;
  }
  return selection.inputEdges();
}

/** The best tree on exactly the marked vertices, as far as they connect. It only compares weights, so nothing rounds. */
export function spanningTree(network: Network, isMarked: Uint8Array): Int32Array {
  const selection = new Selection(network, isMarked, 0);
  selection.connect();
  return selection.inputEdges();
}

export interface BestPaths {
  /** Per vertex: the weight of its heaviest path from the root, whatever the colours, and that path's last step. */
  readonly weight: Float64Array;
  readonly parent: Int32Array;
  readonly lastEdge: Int32Array;
}

export function bestPaths({ color, firstOut, head, weight }: Network, stop: Stop): BestPaths {
  const best = new Float64Array(color.length).fill(-Infinity, 1);
  const parent = new Int32Array(color.length);
  const lastEdge = new Int32Array(color.length);
  for (let tail = 0; tail < color.length; tail++) {
    pollAt(tail, stop);
    for (let edge = firstOut[tail]; edge < firstOut[tail + 1]; edge++) {
      if (best[tail] + weight[edge] <= best[head[edge]]) continue;
      best[head[edge]] = best[tail] + weight[edge];
      parent[head[edge]] = tail;
      lastEdge[head[edge]] = edge;
    }
  }
  return { weight: best, parent, lastEdge };
}

/** A first tree, from the vertices with the heaviest paths. */
export function greedyTree(network: Network, stop: Stop): Int32Array {
  return roundToTree(network, bestPaths(network, stop).weight, -Infinity, stop);
}
