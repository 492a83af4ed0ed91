import { checkChoice } from '../support/check.js';
import { UnavailableError } from '../support/errors.js';
import type { Engine, EngineChoice, EngineName } from './engine.js';
import { addonFault } from './native/addon.js';

export const ENGINE_CHOICES: readonly EngineChoice[] = ['auto', 'native', 'ts'];

const HOW_TO_BUILD =
  'To build it, install CMake and a C++20 compiler, then run `npm rebuild fragtree` (in a clone: `npm run build`). ' +
  'If npm blocks install scripts, first run `npm install-scripts approve fragtree`.';

let hasWarned = false;

/** The engine that a choice stands for here. The first fallback to TypeScript on a thread says how to avoid it. */
export function resolveEngine(choice: EngineChoice = 'auto'): EngineName {
  if (checkChoice('engine', choice, ENGINE_CHOICES) === 'ts') return 'ts';
  const fault = addonFault();
  if (fault === undefined) return 'native';
  if (choice === 'native') throw new UnavailableError(`The native addon ${fault}. ${HOW_TO_BUILD}`);
  if (!hasWarned) {
    hasWarned = true;
    console.warn(`fragtree: the native addon ${fault}, so the slower TypeScript engine runs. ${HOW_TO_BUILD}`);
  }
  return 'ts';
}

const loaded: Partial<Record<EngineName, Engine>> = {};

/** Each engine's modules load on first use, to keep start-up short. */
export async function loadEngine(choice?: EngineChoice): Promise<Engine> {
  const name = resolveEngine(choice);
  loaded[name] ??=
    name === 'native' ? (await import('./native/index.js')).nativeEngine : (await import('./ts/index.js')).tsEngine;
  return loaded[name];
}
