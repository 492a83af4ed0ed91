import type { Stop } from '../../support/stop.js';
import type { ArrayInstance } from '../array-instance.js';
import type { Kernel, Outcome, Reducer, ReductionKernels } from '../reductions.js';
import { runKernel } from './reduce/kernels.js';
import { TsReducer } from './reduce/reducer.js';

function createReducer(instance: ArrayInstance): Reducer {
  const reducer = new TsReducer(instance);
  return {
    run: (kernel: Kernel, stop: Stop): Outcome => runKernel(reducer, kernel, stop),
    rootBound: (): number => reducer.upper[0],
    dispose: (): void => undefined,
  };
}

export const reductionKernels: ReductionKernels<ArrayInstance> = { createReducer };
