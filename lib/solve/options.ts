import type { EngineChoice } from '../engine/engine.js';
import { ENGINE_CHOICES } from '../engine/select.js';
import { badOption, checkChoice, checkInteger, checkIsObject, checkNumber } from '../support/check.js';

export const METHODS = ['auto', 'cuts', 'classic', 'heuristic'] as const;
export type Method = (typeof METHODS)[number];

export const MOST_THREADS = 1024;

export interface Progress {
  /** The weight of the best tree so far. */
  readonly weight: number;
  readonly upperBound: number;
  readonly seconds: number;
}

export interface SolveOptions {
  /**
   * `auto` (the default) is the fastest exact pipeline, `cuts` the paper's cutting-plane method and `classic` its
   * baseline ILP. `heuristic` returns a good tree and a valid bound at once.
   */
  readonly method?: Method;
  /** Reductions to run first: `none`, `r1`, `r2`, `r3` or a script. `cuts` and `classic` default to `r1`. */
  readonly reduce?: string;
  readonly engine?: EngineChoice;
  /** Seconds. When they are over, the result is the best tree so far, with the status `time-limit`. */
  readonly timeLimit?: number;
  /** Stop, with the status `below-min-weight`, once it is proven that no tree weighs this much. */
  readonly minWeight?: number;
  /** Stop, with the status `within-gap`, once upperBound ≤ weight · (1 + gap). */
  readonly gap?: number;
  /** Threads for this one solve; 1 by default. They serve `auto` and `heuristic` on the native engine, and change no tree. */
  readonly threads?: number;
  /** Called whenever the best tree or the bound improves. */
  readonly onProgress?: (progress: Progress) => void;
}

export function checkSolveOptions(options: SolveOptions): void {
  checkIsObject('options', options);
  const { method, reduce, engine, timeLimit, minWeight, gap, threads, onProgress } = options;
  if (method !== undefined) checkChoice('method', method, METHODS);
  if (engine !== undefined) checkChoice('engine', engine, ENGINE_CHOICES);
  if (timeLimit !== undefined) checkNumber('timeLimit', timeLimit, 0);
  if (minWeight !== undefined) checkNumber('minWeight', minWeight);
  if (gap !== undefined) checkNumber('gap', gap, 0, 1e6);
  if (threads !== undefined) checkInteger('threads', threads, 1, MOST_THREADS);
  if (reduce !== undefined && typeof reduce !== 'string') throw badOption('reduce', 'a schedule or a script', reduce);
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw badOption('onProgress', 'a function', onProgress);
  }
}
