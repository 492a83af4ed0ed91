import { addon, addonFault, type Handle } from '../../engine/native/addon.js';

interface SignalFunctions {
  cancelOnSignal(cell: Int32Array): Handle | undefined;
}

export interface SignalCell {
  /** The cell for a `Stop`. */
  readonly cancel: Int32Array;
  close(): void;
}

/** The addon keeps a pointer into it, so it lives as long as the process. */
const cancel = new Int32Array(new SharedArrayBuffer(4));

/**
 * A cancel cell that Ctrl-C and SIGTERM set even while this thread computes. The process must be listening for both
 * already. Undefined on Windows and without the addon.
 */
export function openSignalCell(): SignalCell | undefined {
  const handle = addonFault() === undefined ? addon<SignalFunctions>().cancelOnSignal(cancel) : undefined;
  if (handle === undefined) return undefined;
  return { cancel, close: () => addon().release(handle) };
}
