import type { Graph } from '../graph/graph.js';

const NONE = -1;

/**
 * Takes the better parts of two trees. A colour's edge in one tree depends on the colour of its tail, unless both trees
 * hold that vertex. Colours that are not linked by such dependencies can be filled from either tree, so each linked
 * part takes the heavier. O(k) for k colours, after O(n) once.
 */
export class Recombiner {
  /** Per vertex: its colour, numbered from 0. */
  private readonly slot: Int32Array;
  /** Per colour, in each tree. */
  private readonly vertexOf: readonly [Int32Array, Int32Array];
  private readonly link: Int32Array;
  private readonly lead: Float64Array;

  constructor(private readonly graph: Graph) {
    const slots = new Map<number, number>();
    this.slot = graph.colors.map((color) => slots.get(color) ?? slots.set(color, slots.size).size - 1);
    this.slot[graph.root] = slots.size;
    const count = slots.size + 1;
    this.vertexOf = [new Int32Array(count), new Int32Array(count)];
    this.link = new Int32Array(count);
    this.lead = new Float64Array(count);
  }

  /** A colourful tree that is at least as heavy as both, but for rounding. All are edge numbers. */
  combine(first: ArrayLike<number>, second: ArrayLike<number>): number[] {
    const [inFirst, inSecond] = this.vertexOf;
    inFirst.fill(NONE);
    inSecond.fill(NONE);
    this.link.fill(NONE);
    this.lead.fill(0);
    this.noteVertices(first, inFirst);
    this.noteVertices(second, inSecond);
    this.linkColors(first, inSecond);
    this.linkColors(second, inFirst);
    this.addLead(first, 1);
    this.addLead(second, -1);
    const tree: number[] = [];
    this.takeParts(first, true, tree);
    this.takeParts(second, false, tree);
    return tree;
  }

  private noteVertices(tree: ArrayLike<number>, vertexOf: Int32Array): void {
    const { to, root } = this.graph;
    vertexOf[this.slot[root]] = root;
    for (let index = 0; index < tree.length; index++) vertexOf[this.slot[to[tree[index]]]] = to[tree[index]];
  }

  private linkColors(tree: ArrayLike<number>, inOther: Int32Array): void {
    const { from, to } = this.graph;
    for (let index = 0; index < tree.length; index++) {
      const tail = from[tree[index]];
      if (inOther[this.slot[tail]] === tail) continue;
      const part = this.partOf(to[tree[index]]);
      const above = this.partOf(tail);
      if (part !== above) this.link[part] = above;
    }
  }

  private addLead(tree: ArrayLike<number>, sign: number): void {
    const { to, weights } = this.graph;
    for (let index = 0; index < tree.length; index++) {
      this.lead[this.partOf(to[tree[index]])] += sign * weights[tree[index]];
    }
  }

  private takeParts(tree: ArrayLike<number>, isFirst: boolean, into: number[]): void {
    for (let index = 0; index < tree.length; index++) {
      const firstLeads = this.lead[this.partOf(this.graph.to[tree[index]])] >= 0;
      if (firstLeads === isFirst) into.push(tree[index]);
    }
  }

  /** Of a vertex's colour: union-find, with path halving. */
  private partOf(vertex: number): number {
    const { link } = this;
    let part = this.slot[vertex];
    while (link[part] !== NONE) {
      if (link[link[part]] !== NONE) link[part] = link[link[part]];
      part = link[part];
    }
    return part;
  }
}
