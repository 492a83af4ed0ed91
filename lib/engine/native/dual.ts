import type { Stop } from '../../support/stop.js';
import type { Dual, DualKernels } from '../dual.js';
import { addon, type Handle } from './addon.js';
import { NativeInstance } from './instance.js';

interface Functions {
  startDual(instance: Handle, seconds: number, cancel?: Int32Array): Handle | undefined;
  dualEdgeCount(dual: Handle): number;
  dualBytes(dual: Handle): number;
  dualWork(dual: Handle): number;
  dualStep(dual: Handle): number;
  dualSetStep(dual: Handle, step: number): void;
  dualSweep(dual: Handle, count: number, seconds: number, cancel?: Int32Array): void;
  dualPrice(dual: Handle, reach: number, seconds: number, cancel?: Int32Array): number;
  dualRenewWorkingSet(dual: Handle, perColor: number, reach: number): void;
  dualDeleteBySlack(dual: Handle, cutoff: number): void;
  dualCompact(dual: Handle): void;
  dualReadTree(dual: Handle, moves: number, seconds: number, cancel?: Int32Array): Int32Array;
  dualBranchVertex(dual: Handle): number;
  dualBranch(dual: Handle, vertex: number, holdsVertex: number): Handle;
  dualInstance(dual: Handle): Handle;
}

class NativeDual implements Dual<NativeInstance> {
  private readonly native = addon<Functions>();

  constructor(private readonly handle: Handle) {}

  edgeCount(): number {
    return this.native.dualEdgeCount(this.handle);
  }

  bytes(): number {
    return this.native.dualBytes(this.handle);
  }

  work(): number {
    return this.native.dualWork(this.handle);
  }

  step(): number {
    return this.native.dualStep(this.handle);
  }

  setStep(step: number): void {
    this.native.dualSetStep(this.handle, step);
  }

  sweep(count: number, stop: Stop): void {
    this.native.dualSweep(this.handle, count, stop.secondsLeft(), stop.cancel);
  }

  price(reach: number, stop: Stop): number {
    return this.native.dualPrice(this.handle, reach, stop.secondsLeft(), stop.cancel);
  }

  renewWorkingSet(perColor: number, reach: number): void {
    this.native.dualRenewWorkingSet(this.handle, perColor, reach);
  }

  deleteBySlack(cutoff: number): void {
    this.native.dualDeleteBySlack(this.handle, cutoff);
  }

  compact(): void {
    this.native.dualCompact(this.handle);
  }

  readTree(moves: number, stop: Stop): Int32Array {
    return this.native.dualReadTree(this.handle, moves, stop.secondsLeft(), stop.cancel);
  }

  branchVertex(): number {
    return this.native.dualBranchVertex(this.handle);
  }

  branch(vertex: number, holdsVertex: boolean): NativeDual {
    return new NativeDual(this.native.dualBranch(this.handle, vertex, Number(holdsVertex)));
  }

  instance(): NativeInstance {
    return new NativeInstance(this.native.dualInstance(this.handle));
  }

  dispose(): void {
    this.native.release(this.handle);
  }
}

export const dualKernels: DualKernels<NativeInstance> = {
  startDual(instance: NativeInstance, stop: Stop): NativeDual | undefined {
    const handle = addon<Functions>().startDual(instance.handle, stop.secondsLeft(), stop.cancel);
    return handle === undefined ? undefined : new NativeDual(handle);
  },
};
