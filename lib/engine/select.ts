import { checkChoice } from '../support/check.js';
import { UnavailableError } from '../support/errors.js';
import type { Engine, EngineChoice, EngineName } from './engine.js';
import { addonAdvice, addonFault } from './native/addon.js';

export const ENGINE_CHOICES: readonly EngineChoice[] = ['auto', 'native', 'ts'];

let hasWarned = false;

/** The engine that a choice stands for here. The first fallback to TypeScript on a thread says how to avoid it. */
export function resolveEngine(choice: EngineChoice = 'auto'): EngineName {
  if (checkChoice('engine', choice, ENGINE_CHOICES) === 'ts') return 'ts';
  const fault = addonFault();
  if (fault === undefined) return 'native';
  if (choice === 'native') throw new UnavailableError(`The native addon ${fault}. ${addonAdvice()}`);
  if (!hasWarned) {
    hasWarned = true;
    console.warn(`fragtree: the native addon ${fault}, so the slower TypeScript engine runs. ${addonAdvice()}`);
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
