import { createRequire } from 'node:module';

/** A number that stands for an object inside the addon, until it is released. */
export type Handle = number;

interface CommonFunctions {
  release(handle: Handle): void;
  liveHandles(): number;
  /** The instruction sets that this processor runs, slowest first. */
  instructionSets(): string[];
  /** Forces one of them, on the calling thread. */
  useInstructionSet(name: string): void;
}

let binary: CommonFunctions | undefined;
let fault: string | undefined;

/** Why the addon cannot be used, as the end of a sentence; undefined if it can. */
export function addonFault(): string | undefined {
  if (binary !== undefined || fault !== undefined) return fault;
  try {
    binary = createRequire(import.meta.url)('../../../build/Release/fragtree.node') as CommonFunctions;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    fault = code === 'MODULE_NOT_FOUND' ? 'is not built' : `does not load (${message})`;
  }
  return fault;
}

/** The addon, with the functions of one file in native/binding/. Choose the engine first: it must be there. */
export function addon<Functions = unknown>(): Functions & CommonFunctions {
  if (addonFault() !== undefined) throw new Error(`The native addon ${fault}`);
  return binary as Functions & CommonFunctions;
}
