import type { EngineChoice } from '../engine/engine.js';
import { ENGINE_CHOICES } from '../engine/select.js';
import { badOption, checkChoice, checkInteger, checkIsObject, checkNumber } from '../support/check.js';
import { OptionError } from '../support/errors.js';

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
  /** Stop, with the status `within-gap`, once upperBound ≤ weight + gap · |weight|. */
  readonly gap?: number;
  /** Vertices that the tree must hold. It may then weigh less than 0. The method `heuristic` cannot promise that. */
  readonly require?: ArrayLike<number>;
  /** Vertices that the tree must not hold. */
  readonly exclude?: ArrayLike<number>;
  /** Threads for this one solve; 1 by default. They serve `auto` and `heuristic` on the native engine, and change no tree. */
  readonly threads?: number;
  /** Called whenever the best tree or the bound improves. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface BestTreesOptions extends SolveOptions {
  /** How many trees are wanted. With `minWeight`, lighter ones are left out. */
  readonly count: number;
}

function checkVertices(name: string, list: unknown): void {
  const isList = Array.isArray(list) || (ArrayBuffer.isView(list) && 'length' in list);
  if (!isList) throw badOption(name, 'a list of vertices', list);
  for (const vertex of list as Iterable<unknown>) checkInteger(`each vertex in ${name}`, vertex, 0);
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
  if (options.require !== undefined) checkVertices('require', options.require);
  if (options.exclude !== undefined) checkVertices('exclude', options.exclude);
  if (method === 'heuristic' && options.require?.length) {
    throw new OptionError('The method heuristic cannot honour require: use auto, with a gap or a timeLimit');
  }
  if (reduce !== undefined && typeof reduce !== 'string') throw badOption('reduce', 'a schedule or a script', reduce);
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw badOption('onProgress', 'a function', onProgress);
  }
}

export function checkBestTreesOptions(options: BestTreesOptions): void {
  checkSolveOptions(options);
  const { count, method = 'auto', reduce = 'none' } = options;
  checkInteger('count', count, 1);
  if (method !== 'auto') throw new OptionError(`The method ${method} finds one tree only: use auto for the best few`);
  if (reduce !== 'none') throw new OptionError('Reductions keep one optimum only: leave out reduce for the best few');
}
