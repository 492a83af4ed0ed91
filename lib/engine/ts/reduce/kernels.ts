import type { Stop } from '../../../support/stop.js';
import type { Kernel, Outcome } from '../../reductions.js';
import { childBound } from './child-bound.js';
import { forestBound } from './forest-bound.js';
import { Poll } from './poll.js';
import type { TsReducer } from './reducer.js';
import { unreachableRule } from './unreachable-rule.js';
import { upperBoundRule } from './upper-bound-rule.js';

const KERNELS: Record<Kernel, { run: (reducer: TsReducer, poll: Poll) => Outcome; needsOrder: boolean }> = {
  'child-bound': { run: childBound, needsOrder: false },
  'forest-bound': { run: forestBound, needsOrder: false },
  'unreachable-rule': { run: unreachableRule, needsOrder: false },
  'upper-bound-rule': { run: upperBoundRule, needsOrder: false },
};

export function runKernel(reducer: TsReducer, name: Kernel, stop: Stop): Outcome {
  const kernel = KERNELS[name];
  if (kernel.needsOrder && !reducer.graph.ordered) return 'unordered';
  reducer.dropStaleTables();
  const outcome = kernel.run(reducer, new Poll(stop));
  reducer.dropStaleTables();
  return outcome;
}
