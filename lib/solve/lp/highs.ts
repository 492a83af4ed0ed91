import type { Highs, InterruptCallbackEvent, Model, Solution } from 'highs';
import { FragtreeError, LimitError, UnavailableError } from '../../support/errors.js';
import { isInstalled, requireInstalled } from '../../support/installation.js';
import type { Stop } from '../../support/stop.js';

/** A WebAssembly heap never shrinks, so a runtime that has grown past this is let go. */
const MOST_KEPT_BYTES = 256 * 2 ** 20;
/** The heap ends at 2 GiB, and arrays double as they grow: a failure past this size is a lack of memory. */
const NEARLY_FULL_BYTES = 2 ** 30;

let runtime: Promise<Highs> | undefined;

async function startHighs(options: object): Promise<Highs> {
  if (!isInstalled()) return (await import('./inlined-highs.js')).loadInlinedHighs(options);
  return (requireInstalled('HiGHS', 'highs') as (options: object) => Promise<Highs>)(options);
}

export function loadHighs(): Promise<Highs> {
  const silent = (): void => {};
  runtime ??= startHighs({ print: silent, printErr: silent }).catch((error: unknown) => {
    runtime = undefined;
    throw new UnavailableError(`HiGHS does not load: ${String(error)}`);
  });
  return runtime;
}

/** A trap, or a C++ exception that escaped, which arrives as a bare pointer or a WebAssembly.Exception. */
function isCrash(error: unknown): boolean {
  return error instanceof WebAssembly.RuntimeError || !(error instanceof Error) || error instanceof RangeError;
}

export function outOfMemory(): LimitError {
  return new LimitError('The model outgrew the 2 GiB that HiGHS can use');
}

function describeFailure(error: unknown, highs: Highs): FragtreeError {
  if (highs.memoryBytes >= NEARLY_FULL_BYTES) return outOfMemory();
  return new FragtreeError('internal', `HiGHS failed (${String(error)}). Please report this graph.`);
}

/** Calls into HiGHS, and turns its failures into typed errors. */
export type Guard = <T>(call: (model: Model) => T) => T;

/**
 * Lends `work` a new model, and disposes of it afterwards. HiGHS loads once per thread, and again after a crash, which
 * may have left its heap in any state. `work` is synchronous, so solves on one thread never interleave.
 */
export async function withModel<T>(work: (guard: Guard, highs: Highs) => T): Promise<T> {
  const mine = loadHighs();
  const highs = await mine;
  if (runtime !== mine) return withModel(work);

  const model = highs.createModel();
  let hasCrashed = false;
  const guard: Guard = (call) => {
    try {
      return call(model);
    } catch (error) {
      hasCrashed = isCrash(error);
      throw describeFailure(error, highs);
    }
  };
  try {
    model.options.set('output_flag', false);
    return work(guard, highs);
  } finally {
    if (hasCrashed || highs.memoryBytes > MOST_KEPT_BYTES) runtime = undefined;
    if (!hasCrashed) model.dispose();
  }
}

/** Runs until done or stopped. A basis that HiGHS cannot work with is thrown away, for one more try. */
export function runSimplex(model: Model, highs: Highs, stop: Stop): Solution {
  const interrupt = (event: InterruptCallbackEvent): undefined => {
    if (stop.cancelled()) event.interrupt();
  };
  const run = (): void => {
    model.zeroAllClocks();
    model.options.set('time_limit', Math.min(stop.secondsLeft(), 1e9));
    model.run(stop.cancel === undefined ? undefined : { [highs.constants.callbackType.simplexInterrupt]: interrupt });
  };
  try {
    run();
  } catch (error) {
    if (isCrash(error)) throw error;
    model.clearSolver();
    run();
  }
  return model.getSolution();
}

/**
 * The power of two that brings `magnitude` to about 2^bits. HiGHS' tolerances are absolute, so costs are scaled by it,
 * which rounds nothing.
 */
export function scaleFor(magnitude: number, bits: number): number {
  return 2 ** Math.min(1000, bits - Math.ceil(Math.log2(magnitude)));
}
