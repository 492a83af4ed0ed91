import type { LiveGraph } from './live-graph.js';

/**
 * S(u,v) ≤ 0, for u and v of one colour: whatever hangs below u can be rebuilt around v, with no other colours, for a
 * change in weight of at least this. It is at cells[row[u] + v].
 */
export class SlideTable {
  readonly row: Int32Array;
  readonly cells: Float64Array;
  readonly longestRow: number = 0;

  constructor(private readonly graph: LiveGraph) {
    const { vertexCount, color, firstOfColor } = graph;
    this.row = new Int32Array(vertexCount);
    let used = 0;
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      this.row[vertex] = used - firstOfColor[color[vertex]];
      const length = firstOfColor[color[vertex] + 1] - firstOfColor[color[vertex]];
      used += length;
      this.longestRow = Math.max(this.longestRow, length);
    }
    this.cells = new Float64Array(used);
  }

  /**
   * Marks each edge (u,v) that loses by more than the margin to entering some z of v's colour for offer[start + z], and
   * sliding v's branch there.
   */
  markBeaten(tail: number, offer: Float64Array, start: number, margin: number, marks: Uint8Array): void {
    const { firstOut, head, weight, color, firstOfColor } = this.graph;
    const { row, cells } = this;
    for (let edge = firstOut[tail]; edge < firstOut[tail + 1]; edge++) {
      const slides = row[head[edge]];
      const toBeat = weight[edge] + margin;
      const end = firstOfColor[color[head[edge]] + 1];
      let z = firstOfColor[color[head[edge]]];
      while (z < end && offer[start + z] + cells[slides + z] <= toBeat) z++;
      if (z < end) marks[edge] = 1;
    }
  }
}
