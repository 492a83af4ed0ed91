import type { Instance, InstanceArrays } from './instance.js';

export const NONE = -1;

/** An instance in typed arrays: what the TypeScript engine and the methods on HiGHS work on. */
export class ArrayInstance implements Instance, InstanceArrays {
  colorCount: number;
  ordered: boolean;
  color: Int32Array;
  inputVertex: Int32Array;
  inputColor: Int32Array;
  firstOut: Int32Array;
  head: Int32Array;
  weight: Float64Array;
  inputEdge: Int32Array;

  constructor(arrays: InstanceArrays) {
    this.colorCount = arrays.colorCount;
    this.ordered = arrays.ordered;
    this.color = arrays.color;
    this.inputVertex = arrays.inputVertex;
    this.inputColor = arrays.inputColor;
    this.firstOut = arrays.firstOut;
    this.head = arrays.head;
    this.weight = arrays.weight;
    this.inputEdge = arrays.inputEdge;
  }

  vertexCount(): number {
    return this.color.length;
  }

  edgeCount(): number {
    return this.head.length;
  }

  arrays(): InstanceArrays {
    return { ...this };
  }

  /** Deletes the edges marked 1 and keeps those marked 0, in order. Returns how many went. */
  deleteEdges(marks: Uint8Array): number {
    if (!marks.includes(1)) return 0;
    const { firstOut, head, weight, inputEdge } = this;
    let kept = 0;
    let edge = 0;
    for (let vertex = 1; vertex < firstOut.length; vertex++) {
      for (const end = firstOut[vertex]; edge < end; edge++) {
        if (marks[edge] !== 0) continue;
        head[kept] = head[edge];
        weight[kept] = weight[edge];
        inputEdge[kept++] = inputEdge[edge];
      }
      firstOut[vertex] = kept;
    }
    this.head = head.subarray(0, kept);
    this.weight = weight.subarray(0, kept);
    this.inputEdge = inputEdge.subarray(0, kept);
    return head.length - kept;
  }

  dispose(): void {
    // The garbage collector frees the arrays.
  }
}
