import type { Stop } from '../../support/stop.js';
import { ArrayInstance } from '../array-instance.js';
import type { Crew, Doubt, Dual, DualKernels, Outcome, Prospect, Round, Shape } from '../dual.js';
import { doubts } from './dual/branch.js';
import { type DualState, startDual } from './dual/dual.js';
import { GROUP } from './dual/prices.js';
import { prospects } from './dual/prospects.js';
import { improve, narrow } from './dual/round.js';

class TsDual implements Dual<ArrayInstance> {
  constructor(public state: DualState) {}

  edgeCount(): number {
    return this.state.graph.edgeCount();
  }

  shape(): Shape {
    const { graph, unit } = this.state;
    return { vertices: graph.vertexCount(), colors: graph.colorCount, unit };
  }

  doubts(most: number): Doubt[] {
    return doubts(this.state, most);
  }

  prospects(): Prospect[] {
    return prospects(this.state);
  }

  instance(): ArrayInstance {
    return new ArrayInstance(structuredClone(this.state.graph.arrays()));
  }

  dispose(): void {
    // The garbage collector frees the arrays.
  }
}

function runRound(round: Round<ArrayInstance>, stop: Stop): Outcome<ArrayInstance> {
  const given = round.dual as TsDual;
  const state = narrow(given.state, round);
  const dual = round.decisions?.length ? new TsDual(state) : given;
  dual.state = state;
  const { bound, tree } = improve(state, round, stop);
  const [prices, edges] = [state.prices.size - GROUP, dual.edgeCount()];
  const bytes = 28 * (prices + edges) + 8 * state.flowSize + 44 * state.working.length;
  return { dual, bound, tree, lag: state.lag, work: state.work, prices, edges, bytes };
}

class TsCrew implements Crew<ArrayInstance> {
  run(rounds: readonly Round<ArrayInstance>[], stop: Stop): Outcome<ArrayInstance>[] {
    return rounds.map((round) => runRound(round, stop));
  }

  dispose(): void {
    // It has no threads.
  }
}

export const dualKernels: DualKernels<ArrayInstance> = {
  startDual(instance: ArrayInstance, stop: Stop, keepsAllTrees = false): TsDual | undefined {
    const state = startDual(instance, stop, keepsAllTrees);
    return state && new TsDual(state);
  },
  startCrew: (): Crew<ArrayInstance> => new TsCrew(),
};
