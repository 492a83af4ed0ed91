import type { Stop } from '../../support/stop.js';
import type { Dual, DualKernels } from '../dual.js';
import { branch, branchVertex } from './dual/branch.js';
import { type DualState, restrictDual, setStep, startDual } from './dual/dual.js';
import { priceEdges } from './dual/price.js';
import { readTree } from './dual/read-tree.js';
import { slackRule } from './dual/slack-rule.js';
import { sweep } from './dual/sweep.js';
import { deleteEdges, renewWorkingSet } from './dual/working-set.js';
import { TsInstance } from './graph/instance.js';

class TsDual implements Dual<TsInstance> {
  constructor(private state: DualState) {}

  edgeCount(): number {
    return this.state.graph.edgeCount();
  }

  bytes(): number {
    const { prices, flowSize, working } = this.state;
    return 28 * (prices.size + this.edgeCount()) + 8 * flowSize + 44 * working.length;
  }

  work(): number {
    return this.state.work;
  }

  step(): number {
    return this.state.step;
  }

  setStep(step: number): void {
    setStep(this.state, step);
  }

  sweep(count: number, stop: Stop): void {
    sweep(this.state, count, stop);
  }

  price(reach: number, stop: Stop): number {
    return priceEdges(this.state, reach, stop);
  }

  renewWorkingSet(perColor: number, reach: number): void {
    renewWorkingSet(this.priced(), perColor, reach);
  }

  deleteBySlack(cutoff: number): void {
    deleteEdges(this.state, slackRule(this.priced(), cutoff));
  }

  compact(): void {
    this.state = restrictDual(this.state);
  }

  readTree(moves: number, stop: Stop): Int32Array {
    return readTree(this.state, moves, stop);
  }

  branchVertex(): number {
    return branchVertex(this.state);
  }

  branch(vertex: number, holdsVertex: boolean): TsDual {
    return new TsDual(branch(this.state, vertex, holdsVertex));
  }

  instance(): TsInstance {
    return new TsInstance(structuredClone(this.state.graph.arrays()));
  }

  dispose(): void {
    // The garbage collector frees the arrays.
  }

  private priced(): DualState {
    if (!this.state.isPriced) throw new TypeError('Expected a priced dual');
    return this.state;
  }
}

export const dualKernels: DualKernels<TsInstance> = {
  startDual(instance: TsInstance, stop: Stop): TsDual | undefined {
    const state = startDual(instance, stop);
    return state && new TsDual(state);
  },
};
