import type { Stop } from '../../support/stop.js';
import type { Kernel, Outcome, Reducer, ReductionKernels } from '../reductions.js';
import type { TsInstance } from './graph/instance.js';
import { runKernel } from './reduce/kernels.js';
import { TsReducer } from './reduce/reducer.js';

function createReducer(instance: TsInstance): Reducer {
  const reducer = new TsReducer(instance);
  return {
    run: (kernel: Kernel, stop: Stop): Outcome => runKernel(reducer, kernel, stop),
    rootBound: (): number => reducer.upper[0],
    dispose: (): void => undefined,
  };
}

export const reductionKernels: ReductionKernels<TsInstance> = { createReducer };
