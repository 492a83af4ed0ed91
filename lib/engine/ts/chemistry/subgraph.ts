import type { Subgraph } from '../../chemistry-kernels.js';

export class SubgraphBuilder {
  readonly vertices: number[] = [];
  readonly from: number[] = [];
  private readonly to: number[] = [];
  private readonly weights: number[] = [];

  addEdge(tail: number, head: number, weight: number): void {
    this.from.push(tail);
    this.to.push(head);
    this.weights.push(weight);
  }

  build(): Subgraph {
    const [vertices, from, to] = [this.vertices, this.from, this.to].map((numbers) => new Int32Array(numbers));
    return { vertices, from, to, weights: new Float64Array(this.weights) };
  }
}
