// The side of the pool that runs inside a worker thread.
import type { MessagePort } from 'node:worker_threads';
import { type PackedError, packError } from '../packed-error.js';

export interface JobContext {
  /** The cell for a `Stop`. */
  readonly cancel: Int32Array;
  /** Sends progress to the caller; absent when nobody listens. */
  readonly report?: (progress: unknown) => void;
  /** Names a buffer of the result that is to be moved, not copied. */
  readonly move: (buffer: ArrayBuffer) => void;
}

/** What a thread can do, by name. */
export type JobTable = Record<string, (input: never, context: JobContext) => Promise<unknown>>;

export interface Task {
  readonly kind: string;
  readonly input: unknown;
  readonly cancel: Int32Array;
  readonly progressPort?: MessagePort;
}

export type Reply = { readonly value: unknown } | { readonly error: PackedError };

/** After a fault, such as a WebAssembly trap, nothing on this thread can be trusted. Piscina fails the job and starts another. */
function endThread(fault: unknown): Promise<never> {
  return new Promise(() =>
    setImmediate(() => {
      throw fault;
    }),
  );
}

async function moving(reply: Reply, buffers: ArrayBuffer[]): Promise<Reply> {
  const { Piscina } = await import('piscina');
  const parcel = { [Piscina.transferableSymbol]: buffers, [Piscina.valueSymbol]: reply };
  return Piscina.move(parcel as never) as unknown as Reply;
}

/** The function that piscina calls for each task. */
export function hostJobs(jobs: JobTable): (task: Task) => Promise<Reply> {
  return async ({ kind, input, cancel, progressPort }: Task): Promise<Reply> => {
    try {
      const report = progressPort?.postMessage.bind(progressPort);
      const buffers: ArrayBuffer[] = [];
      const value = await jobs[kind](input as never, { cancel, report, move: (buffer) => buffers.push(buffer) });
      return buffers.length > 0 ? moving({ value }, buffers) : { value };
    } catch (cause) {
      const error = packError(cause);
      return error.code === 'internal' ? endThread(cause) : { error };
    }
  };
}
