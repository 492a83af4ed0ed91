import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Graph } from '../../graph/graph.js';

/** About two milliseconds of copying into fresh memory. */
const BYTES_PER_TURN = 1 << 21;

/** A job's input, and the buffers in it that move to the thread without being copied again. */
export interface Parcel<Input> {
  readonly input: Input;
  readonly transfer?: ArrayBuffer[];
}

/** The bytes of `parts`, joined in a new buffer. A long copy lets the event loop run in between. */
export async function joinBytes(parts: readonly ArrayBufferView[]): Promise<Uint8Array<ArrayBuffer>> {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.byteLength, 0));
  let filled = 0;
  let pausedAt = 0;
  for (const { buffer, byteOffset, byteLength } of parts) {
    for (let start = 0; start < byteLength; start += BYTES_PER_TURN) {
      if (filled - pausedAt >= BYTES_PER_TURN) {
        pausedAt = filled;
        await nextTurn();
      }
      const piece = new Uint8Array(buffer, byteOffset + start, Math.min(BYTES_PER_TURN, byteLength - start));
      joined.set(piece, filled);
      filled += piece.length;
    }
  }
  return joined;
}

/**
 * Copies a graph's arrays once, for moving; `postMessage` alone would copy them twice, without a pause. Arrays in shared
 * memory are not copied at all. Whatever is no graph passes unchanged, for the solver to refuse.
 */
export async function packGraph(graph: Graph): Promise<Parcel<Graph>> {
  const copies: Record<string, Int32Array | Float64Array> = {};
  const transfer: ArrayBuffer[] = [];
  for (const [name, array] of Object.entries(graph ?? {})) {
    if (!(array instanceof Int32Array || array instanceof Float64Array)) continue;
    if (array.buffer instanceof SharedArrayBuffer) continue;
    const { buffer } = await joinBytes([array]);
    copies[name] = array instanceof Int32Array ? new Int32Array(buffer) : new Float64Array(buffer);
    transfer.push(buffer);
  }
  return { input: transfer.length > 0 ? { ...graph, ...copies } : graph, transfer };
}
