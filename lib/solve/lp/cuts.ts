import type { FlowKernels } from '../../engine/flow.js';
import type { Instance } from '../../engine/instance.js';
import type { Stop } from '../../support/stop.js';
import type { Search } from '../search.js';
import { BranchAndCut } from './branch-and-cut.js';
import { loadHighs, withModel } from './highs.js';
import { prepare } from './pruning.js';
import { checkModelSize, Relaxation } from './relaxation.js';
import { checkStop, unlessStopped, untilStopped } from './stopped.js';

export interface CutsOptions {
  /**
   * Start from a few edges per colour, and add the others as the duals ask for them. By default, as in the paper, all
   * edges are in the model from the start, unless there are too many.
   */
  readonly pricing?: boolean;
}

/** Setting up a model takes a microsecond or two per edge, and HiGHS cannot be interrupted meanwhile. */
function mostEdgesAtOnce(stop: Stop): number {
  return stop.secondsLeft() < 2 ? 30_000 : 150_000;
}

/** Settles the search by branch-and-cut, unless its stop comes first. The instance stays as it is. */
export function solveWithCuts(
  engine: FlowKernels,
  instance: Instance,
  search: Search,
  options: CutsOptions = {},
): Promise<void> {
  return untilStopped(async () => {
    const network = prepare(instance, search)?.network;
    if (network === undefined) return;
    checkModelSize(network);
    const isPriced = options.pricing === true || network.edgeCount() > mostEdgesAtOnce(search.stop);
    await unlessStopped(loadHighs(), search.stop);
    await withModel((guard, highs) => {
      checkStop(search.stop);
      new BranchAndCut(engine, network, new Relaxation(network, guard, highs, search.stop), search, isPriced).run();
    });
  });
}
