import { HOW_TO_UNBUNDLE, installedPath, isInstalled } from '../../support/installation.js';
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

const HOW_TO_BUILD =
  'To build it, install CMake and a C++20 compiler, then run `npm rebuild fragtree` (in a clone: `npm run build`). ' +
  'If npm blocks install scripts, first run `npm install-scripts approve fragtree`.';

let found: Found | undefined;

function find(): Found {
  found ??= isInstalled() ? findAddon(installedPath('The native addon'), VERSION) : { fault: 'is not in this bundle' };
  return found;
}

/** Why the addon cannot be used, as the end of a sentence; undefined if it can. */
export function addonFault(): string | undefined {
  const outcome = find();
  return 'fault' in outcome ? outcome.fault : undefined;
}

/** What to do about a fault. */
export function addonAdvice(): string {
  return isInstalled() ? HOW_TO_BUILD : HOW_TO_UNBUNDLE;
}

/** The addon, with the functions of one file in native/binding/. Choose the engine first: it must be there. */
export function addon<Functions = unknown>(): Functions & CommonFunctions {
  const outcome = find();
  if ('fault' in outcome) throw new Error(`The native addon ${outcome.fault}`);
  return outcome.binary as Functions & CommonFunctions;
}
