import { fileURLToPath } from 'node:url';
import { VERSION } from '../../support/version.js';
import { type Found, findAddon } from './find-addon.js';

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

let found: Found | undefined;

function find(): Found {
  found ??= findAddon(fileURLToPath(new URL('../../..', import.meta.url)), VERSION);
  return found;
}

/** Why the addon cannot be used, as the end of a sentence; undefined if it can. */
export function addonFault(): string | undefined {
  const outcome = find();
  return 'fault' in outcome ? outcome.fault : undefined;
}

/** The addon, with the functions of one file in native/binding/. Choose the engine first: it must be there. */
export function addon<Functions = unknown>(): Functions & CommonFunctions {
  const outcome = find();
  if ('fault' in outcome) throw new Error(`The native addon ${outcome.fault}`);
  return outcome.binary as Functions & CommonFunctions;
}
