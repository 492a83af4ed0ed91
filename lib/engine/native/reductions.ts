import type { Stop } from '../../support/stop.js';
import type { Kernel, Outcome, Reducer, ReductionKernels } from '../reductions.js';
import { addon, type Handle } from './addon.js';
import type { NativeInstance } from './instance.js';

interface Functions {
  createReducer(instance: Handle): Handle;
  runReducer(reducer: Handle, kernel: Kernel, secondsLeft: number, cancel?: Int32Array): number;
  reducerRootBound(reducer: Handle): number;
}

/** In the order of Outcome in native/reduce/reducer.hpp. */
const OUTCOMES: readonly Outcome[] = ['done', 'stopped', 'unordered', 'too-large'];

class NativeReducer implements Reducer {
  constructor(private readonly handle: Handle) {}

  run(kernel: Kernel, stop: Stop): Outcome {
    return OUTCOMES[addon<Functions>().runReducer(this.handle, kernel, stop.secondsLeft(), stop.cancel)];
  }

  rootBound(): number {
    return addon<Functions>().reducerRootBound(this.handle);
  }

  dispose(): void {
    addon().release(this.handle);
  }
}

export const reductionKernels: ReductionKernels<NativeInstance> = {
  createReducer: (instance: NativeInstance): Reducer =>
    new NativeReducer(addon<Functions>().createReducer(instance.handle)),
};
