import type { Stop } from '../../support/stop.js';
import type { FlowKernels, Separation, Support } from '../flow.js';
import { addon } from './addon.js';

interface Functions {
  separateCuts(
    color: Int32Array,
    colorCount: number,
    from: Int32Array,
    to: Int32Array,
    capacity: Float64Array,
    tolerance: number,
    secondsLeft: number,
    cancel: Int32Array | undefined,
  ): Separation;
}

export const flowKernels: FlowKernels = {
  separateCuts: ({ color, colorCount, from, to, capacity }: Support, tolerance: number, stop: Stop): Separation =>
    addon<Functions>().separateCuts(color, colorCount, from, to, capacity, tolerance, stop.secondsLeft(), stop.cancel),
};
