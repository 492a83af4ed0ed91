import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Graph } from '../../graph/graph.js';

/** About two milliseconds of copying into fresh memory. */
const BYTES_PER_TURN = 1 << 21;
/** Room for a million edges. Only the pages that an input has touched take memory. */
export const STAGE_BYTES = 1 << 24;

/** A job's input, and the buffers in it that move to the thread without being copied again. */
export interface Parcel<Input> {
  readonly input: Input;
  readonly transfer?: ArrayBuffer[];
}

/** Lends a job STAGE_BYTES of shared memory, until it ends. */
export type BorrowStage = () => SharedArrayBuffer;

/** Makes a job's parcel, once a thread is free. */
export type Pack<Input> = (borrowStage: BorrowStage) => Parcel<Input> | Promise<Parcel<Input>>;

type Column = Int32Array | Float64Array;

/** Fills `target` with the bytes of `parts`. A long copy lets the event loop run in between. */
async function copyBytes(parts: readonly ArrayBufferView[], target: Uint8Array): Promise<void> {
  let filled = 0;
  let pausedAt = 0;
  for (const { buffer, byteOffset, byteLength } of parts) {
    for (let start = 0; start < byteLength; start += BYTES_PER_TURN) {
      if (filled - pausedAt >= BYTES_PER_TURN) {
        pausedAt = filled;
        await nextTurn();
      }
      const piece = Buffer.from(buffer, byteOffset + start, Math.min(BYTES_PER_TURN, byteLength - start));
      // Into shared memory, `set` may go byte by byte, whereas `fill` is a plain memcpy.
      Buffer.from(target.buffer, target.byteOffset + filled, piece.length).fill(piece);
      filled += piece.length;
    }
  }
}

/**
 * Joins `parts` for a thread, in one copy; `postMessage` alone would make two, without a pause. Most inputs fit a stage,
 * which is reused: fresh pages and their collection would cost the calling thread half as much as a typical solve.
 */
export async function packBytes(
  parts: readonly ArrayBufferView[],
  borrowStage: BorrowStage,
): Promise<Parcel<Uint8Array>> {
  const size = parts.reduce((sum, part) => sum + part.byteLength, 0);
  const buffer = size <= STAGE_BYTES ? borrowStage() : new ArrayBuffer(size);
  const input = new Uint8Array(buffer, 0, size);
  await copyBytes(parts, input);
  return { input, transfer: buffer instanceof ArrayBuffer ? [buffer] : [] };
}

function needsCopy(entry: [string, unknown]): entry is [string, Column] {
  const [, array] = entry;
  return (array instanceof Int32Array || array instanceof Float64Array) && !(array.buffer instanceof SharedArrayBuffer);
}

/** Arrays in shared memory are not copied at all. Whatever is no graph passes unchanged, for the solver to refuse. */
export async function packGraph(graph: Graph, borrowStage: BorrowStage): Promise<Parcel<Graph>> {
  // The widest elements go first, so that every array is aligned.
  const columns = Object.entries(graph ?? {})
    .filter(needsCopy)
    .sort(([, a], [, b]) => b.BYTES_PER_ELEMENT - a.BYTES_PER_ELEMENT);
  if (columns.length === 0) return { input: graph };
  const arrays = columns.map(([, array]) => array);
  const { input: bytes, transfer } = await packBytes(arrays, borrowStage);
  const { buffer } = bytes;
  const copies: Record<string, Column> = {};
  let offset = 0;
  for (const [name, array] of columns) {
    const { length } = array;
    copies[name] =
      array instanceof Int32Array ? new Int32Array(buffer, offset, length) : new Float64Array(buffer, offset, length);
    offset += array.byteLength;
  }
  return { input: { ...graph, ...copies }, transfer };
}
